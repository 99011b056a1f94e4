"""An area's side of one replanning: it brings the last plan up to date, and cuts off the past."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from railstitch.area.live.checking import Checker
from railstitch.area.live.demands import Demands
from railstitch.area.live.facts import as_planned, effects
from railstitch.area.live.notices import notices
from railstitch.area.live.prospects import Outlook
from railstitch.area.live.record import Pushed, Record
from railstitch.area.railway.passages import passages_of
from railstitch.checks.cost import in_cost_units
from railstitch.engine.pieces import Gates, Piece
from railstitch.engine.problem import Cost, Link, Schedule, Start
from railstitch.engine.pushing import CycleError, Orders, Step
from railstitch.engine.remainder import NoWayError, Prospect, Remainder
from railstitch.model.answers import GateTime
from railstitch.model.changes import DelayReport, Event, HoldTrain, PositionReport
from railstitch.model.live import AreaPlan, Excuse
from railstitch.model.plan import Movement
from railstitch.model.replanning import Brief, LegLeft, LiveLeg, Rest, StuckError


class Replanning:
    """Its steps come in the order of the methods. `heard` are the last events that the last plan
    knew of and that this one does."""

    def __init__(
        self,
        record: Record,
        events: Sequence[Event],
        heard: tuple[int, int],
        brief: Brief,
        checker: Checker,
    ) -> None:
        self._record, self._brief, self._heard = record, brief, heard
        self._checker = checker
        self._set_aside = [each for each in events if each.request_id in brief.set_aside]
        self._events = [each for each in events if each not in self._set_aside]
        self._legs = {each.leg: each for each in brief.legs}
        self._demands = Demands(record, self._events, heard[0], brief)
        self.footing = self._demands.footing()
        self._orders = Orders(record.piece.problem, record.paths, self._demands.kept_links)
        self._pushed = Pushed(self._orders.times, set(), set())
        self._counted_on: set[Step] | None = None
        """What has begun: all that was fixed before the first push."""
        self._fixed: set[Step] = set()
        self._remainder: Remainder | None = None

    def push(self, floors: Mapping[int, int]) -> dict[int, int]:
        """By gate: its time, once events and these times have pushed the last plan."""
        now, steps, floors = self._brief.now or 0, self._gate_steps(), dict(floors)
        if self._counted_on is None:
            self._counted_on = self._fixed
        for gate, step in steps.items():
            time = self._demands.gates[gate].time
            if time is not None and step not in self._counted_on:
                floors[gate] = max(time, floors.get(gate, time))
        try:
            self._pushed = self._record.pushed(
                self._orders, self._events, self._heard[0], now, floors, self._counted_on
            )
        except CycleError:
            raise StuckError("trains would wait for each other in the last plan") from None
        return {gate: self._pushed.times[step] for gate, step in steps.items()}

    def fix(self, until: int, gates: Iterable[int]) -> list[int]:
        """Fixes what starts before a time, these gates, and all that those wait for. Gives all the
        gates that are then fixed. Before the first push, that is what has begun."""
        steps = self._gate_steps()
        sooner = (step for step, time in self._pushed.times.items() if time < until)
        self._fixed = self._orders.leading_to([*sooner, *(steps[g] for g in gates if g in steps)])
        return [gate for gate, step in steps.items() if step in self._fixed]

    def cut(self, astray: Collection[str], since: int, gone_on: Collection[str] = ()) -> Rest:
        """The trains that are astray may have done anything since then. No hold keeps those of
        them that have gone on to a later area."""
        record, demands = self._record, self._demands
        if any(map(self._is_too_late, demands.new_links)):
            raise StuckError("a train has gone that was to wait for another")
        prospects = {
            number: self._prospect(leg, since if self._name(number) in astray else None, gone_on)
            for number, leg in self._legs.items()
        }
        try:
            links = (*demands.kept_links, *demands.new_links)
            self._remainder = Remainder(record.piece.problem, prospects, links)
        except NoWayError as error:
            raise StuckError(str(error)) from None
        left = tuple(
            LegLeft(
                leg=leg,
                is_standing=bool(prospects[leg].fixed or record.area.legs[leg].position),
                has_path=bool(path) and self._name(leg) not in astray,
            )
            for leg, path in zip(self._remainder.trains, self.last_plan(), strict=True)
        )
        return Rest(legs=left, is_disturbed=self._is_disturbed())

    def piece(self) -> Piece:
        assert self._remainder is not None
        gates = (Gates(*map(self._tracks_left, (2 * n, 2 * n + 1))) for n in self._remainder.trains)
        return Piece(self._remainder.problem, tuple(gates))

    def last_plan(self) -> Schedule:
        """In the piece's terms. A train that must be routed again has no path."""
        assert self._remainder is not None
        return tuple(
            () if leg in self._demands.to_reroute else self._remainder.rest_of(leg, self._path(leg))
            for leg in self._remainder.trains
        )

    def conclude(self, schedule: Schedule) -> tuple[AreaPlan, list[GateTime]]:
        """Raises UnsafePlanError if the whole plan, past and all, fails the area's check."""
        assert self._remainder is not None
        record, paths = self._record, self._remainder.whole_paths(schedule)
        legs = sorted(self._legs)
        movements = tuple(
            Movement(
                train=self._name(leg),
                area=record.area.id,
                passages=passages_of(record.itinerary(leg).graph, paths[leg]),
            )
            for leg in legs
        )
        caught = self._pushed.caught
        excuses = sorted({Excuse(self._name(n), record.source.restricted[r]) for n, r in caught})
        area = as_planned(record.area, set(map(self._name, legs)), excuses)
        checked = self._checker.check(area, [record.terms[leg] for leg in legs], movements)
        share = AreaPlan(
            area=area.id,
            heard=self._heard[1],
            movements=movements,
            costs={
                m.train: in_cost_units(c) for m, c in zip(movements, checked.costs, strict=True)
            },
            excuses=tuple(excuses),
            notices=(
                *map(str, checked.notices),
                *notices(self._events, self._set_aside, movements, area.time_zone),
            ),
            legs=tuple(record.source.outline().legs[leg] for leg in legs),
        )
        return share, [g._replace(gate=2 * legs[g.gate // 2] + g.gate % 2) for g in checked.gates]

    @property
    def set_aside(self) -> list[str]:
        """Those of the brief's that are still in force."""
        return [event.request_id for event in self._set_aside]

    def _is_too_late(self, link: Link) -> bool:
        first, then, times = link[:2], link[2:4], self._pushed.times
        return (
            first in times
            and then in self._fixed
            and (first not in self._fixed or times[first] + link.lag > times[then])
        )

    def _name(self, leg: int) -> str:
        return self._record.area.legs[leg].train

    def _path(self, leg: int) -> list[Start]:
        path = self._record.paths.get(leg, ())
        return [Start(s.operation, self._pushed.times[leg, s.operation]) for s in path]

    def _gate_steps(self) -> dict[int, Step]:
        return {g: step for g in self._demands.gates if (step := self._record.gate_step(g))}

    def _prospect(
        self, leg: LiveLeg, astray_since: int | None, gone_on: Collection[str]
    ) -> Prospect:
        record, demands, number = self._record, self._demands, leg.leg
        path = self._path(number)
        fixed = sum((number, start.operation) in self._fixed for start in path)
        outlook = Outlook(record.itinerary(number), path, fixed, self._brief)
        outlook.excuse({resource for own, resource in self._pushed.caught if own == number})
        if path and astray_since is None:
            outlook.keep_to_the_plan()
        elif self._brief.now is not None:
            outlook.start_from(astray_since if path and astray_since else self._brief.frozen_until)
        for event, hold in effects(self._events, HoldTrain):
            is_overtaken = astray_since is not None and isinstance(event.change, DelayReport)
            if hold.train == self._name(number) and not (is_overtaken or hold.train in gone_on):
                outlook.hold(hold, demands.reports.get(number))
        for tracks in demands.over.get(number, ()):
            outlook.run_over(tracks)
        if number in demands.reports:
            outlook.agree_with(demands.reports[number])
        outlook.cross(record.gate_tracks(2 * number), leg.entry)
        outlook.cross(record.gate_tracks(2 * number + 1), leg.exit)
        if leg.exit.is_open:
            outlook.charge_all(record.gate_tracks(2 * number + 1), Cost(*leg.terms.guide))
        return outlook.prospect()

    def _tracks_left(self, gate: int) -> dict[int, str]:
        assert self._remainder is not None
        if self._demands.gates[gate].is_open or self._record.gate_step(gate) in self._fixed:
            return {}
        numbers, tracks = self._remainder.numbers[gate // 2], self._record.gate_tracks(gate)
        return {numbers[index]: track for index, track in tracks.items() if index in numbers}

    def _is_disturbed(self) -> bool:
        before, now = self._heard
        reports = sum(e.sequence > before for e, _ in effects(self._events, PositionReport))
        is_news = now - before > reports or any(each.sequence > now for each in self._events)
        return is_news or self._pushed.times != self._orders.times
