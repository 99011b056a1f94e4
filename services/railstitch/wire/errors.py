"""An input's mistakes on the wire."""

from collections.abc import Sequence

from railstitch.model.errors import Mistake
from railstitch.v1 import errors_pb2 as wire

BAD_INPUT_KEY = "railstitch-bad-input-bin"
"""Names the BadInput message in a refused call's trailing metadata."""

_FRAMING = 24
"""The most bytes that a mistake takes beyond its text."""


def mistakes_to_wire(mistakes: Sequence[Mistake], room: int) -> wire.BadInput:
    """As many as fit in about `room` bytes. The first is always there, cut short if need be."""
    kept: list[wire.Mistake] = []
    for mistake in mistakes:
        if kept and len(str(mistake).encode(errors="replace")) + _FRAMING > room:
            break
        file = _shortened(mistake.file, room // 2 if not kept else room)
        cause = _shortened(mistake.cause, room - len(file.encode()))
        kept.append(wire.Mistake(file=file, cause=cause, row=mistake.row))
        room -= kept[-1].ByteSize()
    return wire.BadInput(mistakes=kept, omitted=len(mistakes) - len(kept))


def mistakes_from_wire(bad_input: wire.BadInput) -> list[Mistake]:
    mistakes = [
        Mistake(m.file, m.cause, m.row if m.HasField("row") else None) for m in bad_input.mistakes
    ]
    if bad_input.omitted:
        mistakes.append(Mistake("input", f"there are {bad_input.omitted} more mistakes."))
    return mistakes


def _shortened(text: str, room: int) -> str:
    return text.encode(errors="replace")[:room].decode(errors="ignore")
