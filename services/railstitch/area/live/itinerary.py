"""Where tracks and stops are among a leg's operations."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from railstitch.area.railway.graph import LegGraph
from railstitch.engine.problem import Operation, Start
from railstitch.model.plan import Passage


class Moment(NamedTuple):
    """So long after an operation's start."""

    operation: int
    offset: int = 0


class Itinerary:
    """`operations` are the graph's as the engine has them, perhaps with one more at the end."""

    def __init__(self, graph: LegGraph, operations: Sequence[Operation]) -> None:
        self.graph, self.operations = graph, operations

    def entering(self, track: str) -> Sequence[Moment]:
        """When the head comes onto the track, for each way that it can."""
        return [Moment(index, begin) for index, begin, _ in self._hops.get(track, ())]

    def leaving(self, track: str) -> Sequence[Moment]:
        passing = (Moment(i, end) for i, _, end in self._hops.get(track, ()) if end is not None)
        return [*passing, *map(Moment, self.moves_from(track))]

    def moves_from(self, track: str | None) -> set[int]:
        """The operations that end a stand there. With None, those with which it first moves."""
        graph = self.graph
        before = (index for index, stand in self.stands.items() if stand == track)
        after = {each for index in before for each in graph.operations[index].successors}
        return set(filter(self.is_move, after if track else after | set(graph.entries)))

    def is_move(self, index: int) -> bool:
        actions = self.graph.actions
        return index in self.graph.exits or (index < len(actions) and bool(actions[index].run))

    @cached_property
    def stands(self) -> dict[int, str | None]:
        """The track at whose far end each operation ends. None where the train has not moved."""
        graph = self.graph
        stands: dict[int, str | None] = {i: None for i in graph.entries if not self.is_move(i)}
        for index, action in enumerate(graph.actions):
            if action.run is not None and not action.run.stretch.runs_off:
                stands[index] = action.run.stretch.last_track.id
                for each in graph.operations[index].successors:
                    if not self.is_move(each):
                        stands[each] = stands[index]
        return stands

    def off_the_ways_over(self, tracks: Iterable[str]) -> set[int]:
        """The operations that are on no way over any of these tracks."""
        over = {moment.operation for track in tracks for moment in self.entering(track)}
        before, after = set(over), set(over)
        for index, operation in enumerate(self.operations):
            after.update(operation.successors if index in after else ())
        for index in reversed(range(len(self.operations))):
            if not before.isdisjoint(self.operations[index].successors):
                before.add(index)
        return set(range(len(self.operations))) - before - after

    def soonest(self, starts: Mapping[int, int], moments: Iterable[Moment]) -> int | None:
        """The first of the moments that a train can reach alone, from these operations' starts."""
        times = dict(starts)
        for index, operation in enumerate(self.operations):
            if index in times:
                times[index] = max(times[index], operation.earliest)
                ready = times[index] + operation.duration
                for each in operation.successors:
                    times[each] = min(ready, times.get(each, ready))
        return min((times[i] + offset for i, offset in moments if i in times), default=None)

    def path_of(self, passages: Sequence[Passage]) -> list[Start] | None:
        """The path that gave these passages. None if the graph has none such."""
        dead_ends: set[tuple[int, int]] = set()
        unseen: list[tuple[int, int, list[Start]]] = [(each, 0, []) for each in self.graph.entries]
        while unseen:
            index, done, path = unseen.pop()
            if (index, done) in dead_ends or (
                step := self._fit(index, passages, done, path)
            ) is None:
                continue
            dead_ends.add((index, done))
            time, done = step
            path = [*path, Start(index, time)]
            if index in self.graph.exits:
                return path + [Start(each, time) for each in self.operations[index].successors]
            unseen += ((each, done, path) for each in self.operations[index].successors)
        return None

    def _fit(
        self, index: int, passages: Sequence[Passage], done: int, path: Sequence[Start]
    ) -> tuple[int, int] | None:
        """When the operation starts, and how many passages are done after it."""
        action, operation = self.graph.actions[index], self.operations[index]
        ready = path[-1].time + self.operations[path[-1].operation].duration if path else None
        if (run := action.run) is not None:
            own = passages[done : done + len(run.runnings)]
            seen = [(p.track, p.arrive - own[0].enter, p.stops, p.speed_limit) for p in own]
            made = [
                (each.track.id, arrival, each.brakes and each.distance > 0, each.limit)
                for each, arrival in zip(run.runnings, run.times[1:], strict=True)
            ]
            if seen != made:
                return None
            time, done = own[0].enter, done + len(own)
        elif ready is None:
            time = operation.earliest
        elif index in self.graph.exits:
            if done < len(passages):
                return None
            time = passages[-1].leave
        else:
            work = passages[done - 1].work
            if {each.kind for each in work} != {each.kind for each in action.work}:
                return None
            time = work[0].start + action.stood if work else ready
            if time + operation.duration > passages[done - 1].leave:
                return None
        return None if ready is not None and time < ready else (time, done)

    @cached_property
    def _hops(self) -> dict[str, list[tuple[int, int, int | None]]]:
        """By track: an operation, and when it enters and leaves. None if it may stand there."""
        hops = defaultdict(list)
        for index, action in enumerate(self.graph.actions):
            if (run := action.run) is not None:
                for place, running in enumerate(run.runnings):
                    stands = place == len(run.runnings) - 1 and not run.stretch.runs_off
                    end = None if stands else run.times[place + 1]
                    hops[running.track.id].append((index, run.times[place], end))
        return hops
