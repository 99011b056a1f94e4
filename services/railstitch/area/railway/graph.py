"""One leg's graph of operations, without its times, which legs that run alike share."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from railstitch.area.railway.occupation import Covered, Occupation, Run
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.runs import Course, Runs
from railstitch.area.railway.stops import ALL_DONE, Duties, Stop, duties_of, stops_on
from railstitch.engine.problem import Claim, Operation
from railstitch.engine.pruning import on_a_path
from railstitch.model.area import Area
from railstitch.model.trains import Leg, Position, WorkEvent
from railstitch.model.units import HOUR


class Action(NamedTuple):
    """What the train does in an operation: a run, some work, or neither."""

    run: Run | None = None
    work: tuple[WorkEvent, ...] = ()


class Stand(NamedTuple):
    """A train with its head at the far end of a track. How it came there no longer matters."""

    track: str
    covered: Covered


class Exit(NamedTuple):
    node: str
    stand: Stand | None
    """None where the train may not stand. The run before then claims all until the tail is off,
    so that nothing can make the train wait."""


@dataclass(frozen=True)
class LegGraph:
    """Entry operations lack their start window, and exit operations their claims and costs."""

    operations: tuple[Operation, ...]
    actions: tuple[Action, ...]
    entries: Mapping[int, str | None]
    """The node where each entry operation comes in. None for a train with a position."""
    exits: Mapping[int, Exit]
    least_time: int
    """Of any way that the rules allow, for delay is counted from it."""


def leg_graph(area: Area, resources: Resources, leg: Leg, runs: Runs) -> LegGraph | None:
    """Every way for the leg to run one of the routes and get its work done. None without any."""
    return _Builder(area, resources, leg, runs).build()


_Step = tuple[int, tuple[Claim, ...], int]
"""The duration, claims and charge of an operation whose successors are not yet known."""

_NO_STEP: _Step = (0, (), 0)


class _Way(NamedTuple):
    """A run from a known stand: the same operation whatever work is left."""

    step: _Step
    run: Run
    reaches: Stand


class _Builder:
    """Adds operations node by node in running order, so that successors come later."""

    def __init__(self, area: Area, resources: Resources, leg: Leg, runs: Runs) -> None:
        self._area = area
        self._leg = leg
        self._runs = runs
        self._routes = runs.routes
        self._occupation = Occupation(area, resources, leg)
        self._steps: list[_Step] = []
        self._successors: list[list[int]] = []
        self._actions: list[Action] = []
        self._entries: dict[int, str | None] = {}
        self._exits: dict[int, Exit] = {}
        self._times_not_offered: list[int] = []
        self._arrivals: dict[str, dict[Stand, dict[Duties, list[int]]]] = defaultdict(dict)

    def build(self) -> LegGraph | None:
        leg = self._leg
        if leg.position is not None:
            self._start_from(leg.position)
        for node in self._routes.nodes:
            if leg.position is None and node in leg.origins:
                self._enter_at(node)
            if stands := self._arrivals.get(node):
                courses = self._runs.from_node(node)
                for stand, arrivals in stands.items():
                    self._go_on(node, stand, self._with_stops(stand, arrivals), courses)
        return self._pruned()

    def _start_from(self, position: Position) -> None:
        covered = self._occupation.covered_at(position)
        entry = self._add((0, self._occupation.standing(covered), 0), Action(), ())
        self._entries[entry] = None
        for course in self._runs.from_position(position):
            self._add_run(self._way(covered, course), duties_of(self._leg), [entry])

    def _enter_at(self, node: str) -> None:
        """A train that comes over a boundary may not stand until its tail is in.

        Nor is it sent a way on which it would lie across two boundaries at once: how long its tail
        blocked the area behind would depend on the area ahead, and no pace could be promised.
        """
        leg, duties = self._leg, duties_of(self._leg)
        tail_outside = 0 if leg.enters_by is None else leg.length
        for course in self._runs.from_node(node, tail_outside=tail_outside):
            if not course.run.stretch.runs_off or leg.leaves_by is None:
                self._entries[self._add_run(self._way((), course), duties, ())] = node
            elif duties == ALL_DONE:
                self._times_not_offered.append(course.run.times[-1])

    def _with_stops(
        self, stand: Stand, arrivals: Mapping[Duties, list[int]]
    ) -> Mapping[Duties, list[int]]:
        """Adds the stops at a stand. Gives the operations after which the train can leave it."""
        if not self._leg.work and not self._leg.min_dwell:
            return arrivals
        stops: dict[Stop, list[int]] = defaultdict(list)
        ready: dict[Duties, list[int]] = defaultdict(list)
        for duties, runs in arrivals.items():
            ready[duties] += runs
            for stop in stops_on(self._area.tracks[stand.track], duties):
                stops[stop] += runs
        for stop, runs in stops.items():
            step = stop.duration, self._occupation.standing(stand.covered), 0
            ready[stop.left].append(self._add(step, Action(work=stop.work), runs))
        return ready

    def _go_on(
        self, node: str, stand: Stand, ready: Mapping[Duties, list[int]], courses: list[Course]
    ) -> None:
        if node in self._routes.destinations and ALL_DONE in ready:
            self._exits[self._add(_NO_STEP, Action(), ready[ALL_DONE])] = Exit(node, stand)
        for course in courses:
            way = self._way(stand.covered, course)
            for duties, before in ready.items():
                self._add_run(way, duties, before)

    def _way(self, covered: Covered, course: Course) -> _Way:
        run, ahead = course
        claims, left = self._occupation.running(covered, run, ahead)
        step = run.times[-1], claims, run.stretch.cost * HOUR
        return _Way(step, run, Stand(run.stretch.tracks[-1].id, left))

    def _add_run(self, way: _Way, duties: Duties, before: Iterable[int]) -> int:
        index = self._add(way.step, Action(way.run), before)
        node = way.run.last_node
        if not way.run.stretch.runs_off:
            self._arrivals[node].setdefault(way.reaches, {}).setdefault(duties, []).append(index)
        elif duties == ALL_DONE:
            self._exits[self._add(_NO_STEP, Action(), [index])] = Exit(node, None)
        return index

    def _add(self, step: _Step, action: Action, before: Iterable[int]) -> int:
        index = len(self._steps)
        self._steps.append(step)
        self._actions.append(action)
        self._successors.append([])
        for earlier in before:
            self._successors[earlier].append(index)
        return index

    def _pruned(self) -> LegGraph | None:
        numbers = on_a_path(self._successors, self._entries, self._exits)
        if not numbers:
            return None
        operations = tuple([self._operation(old, numbers) for old in numbers])
        entries = {numbers[old]: node for old, node in self._entries.items() if old in numbers}
        return LegGraph(
            operations=operations,
            actions=tuple(self._actions[old] for old in numbers),
            entries=entries,
            exits={numbers[old]: way_out for old, way_out in self._exits.items()},
            least_time=min([_least_time(operations, entries), *self._times_not_offered]),
        )

    def _operation(self, old: int, numbers: Mapping[int, int]) -> Operation:
        duration, claims, charge = self._steps[old]
        successors = tuple([numbers[each] for each in self._successors[old] if each in numbers])
        return Operation(duration, successors, claims=claims, charge=charge)


def _least_time(operations: Sequence[Operation], entries: Iterable[int]) -> int:
    to_exit = [0] * len(operations)
    for index in reversed(range(len(operations))):
        duration, successors = operations[index].duration, operations[index].successors
        to_exit[index] = duration + (min(map(to_exit.__getitem__, successors)) if successors else 0)
    return min(to_exit[entry] for entry in entries)
