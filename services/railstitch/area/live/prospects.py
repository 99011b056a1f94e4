"""One leg as it is to be planned from now on: what is fixed, barred, held back or dearer."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from railstitch.area.live.itinerary import Itinerary
from railstitch.engine.problem import Cost, Start
from railstitch.engine.remainder import Prospect
from railstitch.model.changes import HoldTrain, PositionReport
from railstitch.model.live import REPORT_TOLERANCE
from railstitch.model.replanning import Brief, GateTerms, StuckError
from railstitch.model.units import HOUR

_STEADY_FOR = 2 * HOUR
"""Further ahead, nobody has acted on the plan, and it may change for any gain."""
_FIRMNESS = 20
"""Moving what was agreed or is taken to have happened costs as much as delaying so many trains."""


class Outlook:
    """`path` is the last plan's, with the times that events have pushed it to."""

    def __init__(
        self, itinerary: Itinerary, path: Sequence[Start], fixed: int, brief: Brief
    ) -> None:
        self._itinerary, self._brief = itinerary, brief
        self._path, self._fixed = path, path[:fixed]
        self._done = {start.operation for start in self._fixed}
        self._operations = list(itinerary.operations)
        self._barred: set[int] = set()

    def prospect(self) -> Prospect:
        return Prospect(self._operations, self._fixed, self._barred - self._done)

    def excuse(self, resources: Collection[int]) -> None:
        for index, operation in enumerate(self._operations if resources else ()):
            claims = tuple(each for each in operation.claims if each.resource not in resources)
            self._operations[index] = operation._replace(claims=claims)

    def start_from(self, time: int) -> None:
        moves = filter(self._itinerary.is_move, range(len(self._operations)))
        self._no_sooner(moves, time)

    def keep_to_the_plan(self) -> None:
        """Nothing new happens in the frozen minutes, and leaving the path takes a toll."""
        until, rest = self._brief.frozen_until, self._path[len(self._fixed) :]
        planned = {start.operation: start.time for start in rest}
        for index, operation in enumerate(self._operations):
            if operation.latest is None:
                self._no_sooner([index], min(until, planned.get(index, until)))
        for start in rest:
            if start.time < until:
                self.charge_all([start.operation], Cost(start.time, _FIRMNESS * self._brief.rate))
        soon = (
            s for s in self._path[max(0, len(self._fixed) - 1) :] if s.time < until + _STEADY_FOR
        )
        branches = {each for s in soon for each in self._operations[s.operation].successors}
        if not self._fixed and self._path[0].time < until + _STEADY_FOR:
            branches.update(self._itinerary.graph.entries)
        for index in branches - planned.keys():
            operation = self._operations[index]
            toll = self._brief.toll // 2  # A meet that moves takes two trains off their paths.
            self._operations[index] = operation._replace(charge=operation.charge + toll)

    def run_over(self, tracks: Sequence[str]) -> None:
        entering = [each for track in tracks for each in self._itinerary.entering(track)]
        if self._done.isdisjoint(each.operation for each in entering):
            starts = {start.operation: start.time for start in self._fixed[-1:]}
            if starts and self._itinerary.soonest(starts, entering) is None:
                raise StuckError("a train is past a track that it was to take")
            self._barred |= self._itinerary.off_the_ways_over(tracks)

    def hold(self, hold: HoldTrain, report: PositionReport | None) -> None:
        """Unless the train has moved off already, or is reported beyond."""
        moves = self._itinerary.moves_from(hold.track)
        beyond = self._itinerary.entering(report.track) if report else ()
        if self._itinerary.soonest(dict.fromkeys(moves, 0), beyond) is not None:
            return
        if any(start.operation in moves and start.time >= hold.since for start in self._fixed):
            return
        self._no_sooner(moves, hold.until)
        if hold.track is not None and any(start.operation in moves for start in self._path):
            self.run_over([hold.track])

    def agree_with(self, report: PositionReport) -> None:
        for index, offset in self._itinerary.entering(report.track):
            self._no_sooner([index], report.time - offset)
            latest = report.time - offset + REPORT_TOLERANCE
            self._operations[index] = self._operations[index]._replace(latest=latest)
            if self._operations[index].earliest > latest:
                self._barred.add(index)

    def cross(self, tracks: Mapping[int, str], terms: GateTerms) -> None:
        if self._done.isdisjoint(tracks):
            self._barred.update(i for i, own in tracks.items() if terms.track not in (None, own))
            if terms.time is not None:
                self._no_sooner(tracks, terms.time)
                self.charge_all(tracks, Cost(terms.time, _FIRMNESS * self._brief.rate))
        elif terms.request_id and terms.track not in (None, *map(tracks.get, self._done)):
            raise StuckError("a train has crossed on another track than it is pinned to")

    def charge_all(self, operations: Iterable[int], cost: Cost) -> None:
        for index in operations:
            operation = self._operations[index]
            self._operations[index] = operation._replace(costs=(*operation.costs, cost))

    def _no_sooner(self, operations: Iterable[int], time: int) -> None:
        for index in operations:
            if time > self._operations[index].earliest:
                self._operations[index] = self._operations[index]._replace(earliest=time)
