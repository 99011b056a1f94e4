"""One leg's graph of operations, without its times, which legs that run alike share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from railstitch.area.railway.occupation import Covered
from railstitch.area.railway.run import Run
from railstitch.engine.problem import Claim, Operation
from railstitch.engine.pruning import on_a_path
from railstitch.model.trains import WorkEvent


class Action(NamedTuple):
    """What the train does in an operation: a run, some work, or neither."""

    run: Run | None = None
    work: tuple[WorkEvent, ...] = ()
    calls: int = 0
    """How many calls it has left behind when the operation starts."""
    stood: int = 0
    """For work at a call: the stop that it has made by then, which counts for the work too."""
    hourly_cost: int = 0
    """Of the track where it stands."""
    may_wait: bool = True
    """False for a run that goes straight on, by a train that would lose time in stopping."""


class Exit(NamedTuple):
    node: str
    track: str
    covered: Covered | None
    """None where the train may not stand. The run before then claims all until the tail is off,
    so that nothing can make the train wait."""


@dataclass(frozen=True)
class LegGraph:
    """Operations lack all that hangs on the time of day, and exit operations their claims."""

    operations: tuple[Operation, ...]
    actions: tuple[Action, ...]
    entries: Mapping[int, str | None]
    """The node where each entry operation comes in. None for a train that begins on a track."""
    exits: Mapping[int, Exit]
    least_time: int
    """Of any way that the rules allow, for delay is counted from it."""


class Step(NamedTuple):
    """An operation whose successors are not yet known."""

    duration: int = 0
    claims: tuple[Claim, ...] = ()
    charge: int = 0


class Draft:
    """A graph in the making. An operation is added after all that lead to it."""

    def __init__(self) -> None:
        self.entries: dict[int, str | None] = {}
        self.exits: dict[int, Exit] = {}
        self.times_not_offered: list[int] = []
        self._steps: list[Step] = []
        self._actions: list[Action] = []
        self._successors: list[list[int]] = []

    def add(self, step: Step, action: Action, before: Iterable[int]) -> int:
        index = len(self._steps)
        self._steps.append(step)
        self._actions.append(action)
        self._successors.append([])
        for earlier in before:
            self._successors[earlier].append(index)
        return index

    def prolong(self, index: int, ends: Mapping[int, int]) -> None:
        """Has the operation keep these resources for so long after it ends."""
        duration, claims, charge = self._steps[index]
        prolonged = [
            Claim(each.resource, each.begin, max(each.end, ends[each.resource]))
            if each.resource in ends
            else each
            for each in claims
        ]
        self._steps[index] = Step(duration, tuple(prolonged), charge)

    def finished(self) -> LegGraph | None:
        """Without its dead ends. None if nothing is left."""
        numbers = on_a_path(self._successors, self.entries, self.exits)
        if not numbers:
            return None
        operations = tuple([self._operation(old, numbers) for old in numbers])
        entries = {numbers[old]: node for old, node in self.entries.items() if old in numbers}
        return LegGraph(
            operations=operations,
            actions=tuple(self._actions[old] for old in numbers),
            entries=entries,
            exits={numbers[old]: way_out for old, way_out in self.exits.items() if old in numbers},
            least_time=min([earliest_end(operations, entries), *self.times_not_offered]),
        )

    def _operation(self, old: int, numbers: Mapping[int, int]) -> Operation:
        duration, claims, charge = self._steps[old]
        successors = tuple([numbers[each] for each in self._successors[old] if each in numbers])
        return Operation(duration, successors, claims=claims, charge=charge)


def earliest_end(operations: Sequence[Operation], entries: Iterable[int]) -> int:
    """When the train could start an exit operation, running alone. Each lies on some path."""
    ready = dict.fromkeys(entries, 0)
    ends = []
    for index, (duration, successors, earliest, *_) in enumerate(operations):
        start = max(ready[index], earliest)
        if not successors:
            ends.append(start)
        for each in successors:
            ready[each] = min(start + duration, ready.get(each, start + duration))
    return min(ends)
