"""An area's last plan in the engine's terms, and what events do to its times."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from railstitch.area.live.facts import effects
from railstitch.area.live.itinerary import Itinerary, Moment
from railstitch.area.railway.source import RailwaySource
from railstitch.engine.problem import Start
from railstitch.engine.pushing import Orders, Step, Times
from railstitch.model.changes import Event, HoldTrain, PositionReport
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement


class Pushed(NamedTuple):
    times: Times
    begun: set[Step]
    """What has started, and all that it counts on."""
    caught: set[tuple[int, int]]
    """Each leg and restricted resource that it was too late to keep apart."""


class Record:
    """Legs are numbered as in the source, and `terms` are for all of them."""

    def __init__(
        self, source: RailwaySource, terms: Sequence[LegTerms], movements: Iterable[Movement]
    ) -> None:
        self.source, self.terms, self.area = source, terms, source.area
        self.piece = source.piece(terms)
        self.numbers = {leg.train: number for number, leg in enumerate(self.area.legs)}
        self.itinerary = cache(self._itinerary)
        self.paths: dict[int, list[Start]] = {}
        self.lost: list[str] = []
        for movement in movements:
            if (leg := self.numbers.get(movement.train)) is not None:
                if path := self.itinerary(leg).path_of(movement.passages):
                    self.paths[leg] = path
                else:
                    self.lost.append(movement.train)

    def _itinerary(self, leg: int) -> Itinerary:
        graph = self.source.graph(self.area.legs[leg], self.terms[leg])
        return Itinerary(graph, self.piece.problem.trains[leg].operations)

    def passing(self, leg: int, track: str, near: int = 0) -> tuple[Moment, int] | None:
        """Where the leg's path enters the track, and when. Of several, the nearest to a time."""
        times = {start.operation: start.time for start in self.paths.get(leg, ())}
        passings = (
            (moment, times[moment.operation] + moment.offset)
            for moment in self.itinerary(leg).entering(track)
            if moment.operation in times
        )
        return min(passings, key=lambda each: abs(each[1] - near), default=None)

    def gate_step(self, gate: int) -> Step | None:
        leg, side = divmod(gate, 2)
        tracks, path = self.gate_tracks(gate), self.paths.get(leg)
        return (leg, path[-side].operation) if tracks and path else None

    def gate_tracks(self, gate: int) -> Mapping[int, str]:
        gates = self.piece.gates[gate // 2]
        return gates.exits if gate % 2 else gates.entries

    def pushed(
        self,
        orders: Orders,
        events: Sequence[Event],
        heard: int,
        now: int,
        gates: Mapping[int, int] = MappingProxyType({}),
        counted_on: Iterable[Step] = (),
    ) -> Pushed:
        """With no train sooner than its reports, the holds after `heard`, and these times at gates.

        `counted_on` are steps that a train which has set off waits for, in any area.
        """
        floors: dict[Step, int] = {}
        at_gates = ((self.gate_step(gate), time) for gate, time in gates.items())
        held = (self.held(hold) for e, hold in effects(events, HoldTrain) if e.sequence > heard)
        for step, time in (*self._reported(events), *held, *at_gates):
            if step is not None:
                floors[step] = max(time, floors.get(step, time))
        times = orders.pushed(floors)
        started = [step for step, time in times.items() if self._has_begun(step, time, now)]
        started += (step for step in counted_on if times[step] == orders.times[step])
        begun = orders.leading_to(started)
        return Pushed(times, begun, orders.wait_out_closures(times, begun))

    def _has_begun(self, step: Step, time: int, now: int) -> bool:
        """A train with a position is there already, even at the area's start."""
        leg, operation = step
        return time < now or (operation == 0 and self.area.legs[leg].position is not None)

    def _reported(self, events: Sequence[Event]) -> Iterator[tuple[Step, int]]:
        for _, report in effects(events, PositionReport):
            leg = self.numbers.get(report.train)
            if leg is not None and (passing := self.passing(leg, report.track, report.time)):
                yield (leg, passing[0].operation), report.time - passing[0].offset

    def held(self, hold: HoldTrain) -> tuple[Step | None, int]:
        """The move that a hold delays, if the path has one, and until when."""
        if (leg := self.numbers.get(hold.train)) not in self.paths:
            return None, hold.until
        moves = self.itinerary(leg).moves_from(hold.track)
        own = [start for start in self.paths[leg] if start.operation in moves]
        start = min(own, key=lambda each: abs(each.time - hold.since), default=None)
        return None if start is None else (leg, start.operation), hold.until
