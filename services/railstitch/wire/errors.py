"""An input's mistakes on the wire."""

from collections.abc import Sequence

from railstitch.model.errors import Mistake
from railstitch.v1 import errors_pb2 as wire


def mistakes_to_wire(mistakes: Sequence[Mistake], omitted: int = 0) -> wire.BadInput:
    return wire.BadInput(
        mistakes=(wire.Mistake(file=m.file, cause=m.cause, row=m.row) for m in mistakes),
        omitted=omitted,
    )


def mistakes_from_wire(bad_input: wire.BadInput) -> list[Mistake]:
    mistakes = [
        Mistake(m.file, m.cause, m.row if m.HasField("row") else None) for m in bad_input.mistakes
    ]
    if bad_input.omitted:
        mistakes.append(Mistake("input", f"there are {bad_input.omitted} more mistakes."))
    return mistakes
