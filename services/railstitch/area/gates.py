"""Where and when a leg crosses its boundaries."""

from collections.abc import Iterator, Sequence

from railstitch.engine.pieces import Gates
from railstitch.engine.problem import Start
from railstitch.model.answers import GateTime


def gate_times(leg: int, gates: Gates, path: Sequence[Start]) -> Iterator[GateTime]:
    """The entry and then the exit, of those that are at a boundary."""
    for side, (start, tracks) in enumerate([(path[0], gates.entries), (path[-1], gates.exits)]):
        if tracks:
            yield GateTime(2 * leg + side, tracks[start.operation], start.time)
