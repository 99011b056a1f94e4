"""Building a leg's graph, spot by spot in running order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from railstitch.area.railway.courses import Course, Courses
from railstitch.area.railway.graph import Action, Draft, Exit, LegGraph, Step
from railstitch.area.railway.occupation import Covered, Occupation
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.stops import ALL_DONE, Duties, Stop, duties_of, stops_on
from railstitch.area.railway.ways import Spot
from railstitch.model.area import Area
from railstitch.model.trains import Leg
from railstitch.model.units import HOUR


class _Stand(NamedTuple):
    """A train with its head at the far end of a track. How it came there no longer matters."""

    track: str
    covered: Covered
    at_rest: bool
    """It has lost time in braking, and will in starting."""
    stood: int
    """For a call."""
    hourly_cost: int


class _Way(NamedTuple):
    """A course from a known stand: the same operation whatever work is left."""

    step: Step
    action: Action
    spot: Spot
    stand: _Stand
    runs_off: bool


_Ready = Mapping[Duties, list[int]]
"""By what is left to do: the operations after which the train is at some place."""


def leg_graph(area: Area, resources: Resources, leg: Leg, courses: Courses) -> LegGraph | None:
    """Every way for the leg to run its courses and get its work done. None without any."""
    return _Builder(area, resources, leg, courses).build()


class _Builder:
    def __init__(self, area: Area, resources: Resources, leg: Leg, courses: Courses) -> None:
        self._area = area
        self._leg = leg
        self._courses = courses
        self._ways = courses.ways
        self._occupation = Occupation(area, resources, leg)
        self._draft = Draft()
        self._arrivals: dict[Spot, dict[_Stand, dict[Duties, list[int]]]] = defaultdict(dict)

    def build(self) -> LegGraph | None:
        self._start_on_its_track()
        for spot in self._ways.spots:
            if spot in self._ways.origins:
                self._enter_at(spot)
            if stands := self._arrivals.pop(spot, None):
                self._go_on(spot, stands)
        return self._draft.finished()

    def _start_on_its_track(self) -> None:
        """A train with a position is there from the area's start, a formed one once it moves."""
        leg, draft = self._leg, self._draft
        covered: Covered = ()
        before = []
        if leg.position is not None:
            covered = self._occupation.covered_at(leg.position)
            cost = self._area.hourly_cost(leg, self._area.tracks[leg.position.track])
            standing = Step(claims=self._occupation.standing(covered))
            before = [draft.add(standing, Action(hourly_cost=cost), ())]
        runs = [
            self._add_run(self._way(covered, course, calls=0), duties_of(leg), before)
            for course in self._courses.from_its_track()
        ]
        draft.entries |= dict.fromkeys(before or runs)

    def _enter_at(self, spot: Spot) -> None:
        """A train that comes over a boundary may not stand until its tail is in.

        Nor is it sent a way on which it would lie across two boundaries at once: how long its tail
        blocked the area behind would depend on the area ahead, and no pace could be promised.
        """
        leg, duties = self._leg, duties_of(self._leg)
        tail_outside = 0 if leg.enters_by is None else leg.length
        for course in self._courses.from_spot(spot, tail_outside=tail_outside):
            if not course.run.stretch.runs_off or leg.leaves_by is None:
                entry = self._add_run(self._way((), course, calls=0), duties, ())
                self._draft.entries[entry] = spot.node
            elif duties == ALL_DONE:
                self._draft.times_not_offered.append(course.run.times[-1])

    def _go_on(self, spot: Spot, stands: Mapping[_Stand, _Ready]) -> None:
        """Trains that differ only in what they are about to shed go on by the same operations.

        So a station's tracks differ in one operation each, and the exact solver can count them.
        """
        leaving: dict[tuple[Covered, bool], dict[Duties, list[int]]] = {}
        for stand, arrivals in stands.items():
            ready = self._with_stops(spot, stand, arrivals)
            covered = self._occupation.turned(stand.covered) if spot.turns_on else stand.covered
            if self._ways.may_end(spot, stand.track):
                self._end(spot, Exit(spot.node, stand.track, covered), ready.get(ALL_DONE, []))
            else:
                covered = self._without_shed(spot, stand.at_rest, covered, ready)
            alike = leaving.setdefault((covered, stand.at_rest), defaultdict(list))
            for duties, before in ready.items():
                alike[duties] += before
        for (covered, at_rest), ready in leaving.items():
            for course in self._courses.from_spot(spot, at_rest=at_rest):
                way = self._way(covered, course, spot.calls)
                for duties, before in ready.items():
                    self._add_run(way, duties, before)

    def _without_shed(self, spot: Spot, at_rest: bool, covered: Covered, ready: _Ready) -> Covered:
        shed = self._occupation.shed(covered, self._courses.from_spot(spot, at_rest=at_rest))
        for index in {each for before in ready.values() for each in before} if shed else ():
            self._draft.prolong(index, shed)
        return tuple(each for each in covered if each[0] not in shed)

    def _with_stops(self, spot: Spot, stand: _Stand, arrivals: _Ready) -> _Ready:
        """Adds the stops at a stand. Gives the operations after which the train can leave it."""
        leg = self._leg
        if not (leg.work or leg.min_dwell) or (leg.has_losses and not stand.at_rest):
            return arrivals
        stops: dict[Stop, list[int]] = defaultdict(list)
        ready: dict[Duties, list[int]] = defaultdict(list)
        for duties, runs in arrivals.items():
            ready[duties] += runs
            for stop in stops_on(self._area.tracks[stand.track], duties):
                stops[stop] += runs
        for stop, runs in stops.items():
            step = Step(
                max(0, stop.duration - stand.stood), self._occupation.standing(stand.covered)
            )
            action = Action(work=stop.work, stood=stand.stood, hourly_cost=stand.hourly_cost)
            ready[stop.left].append(self._draft.add(step, action, runs))
        return ready

    def _way(self, covered: Covered, course: Course, calls: int) -> _Way:
        leg, run = self._leg, course.run
        stretch, last = run.stretch, run.stretch.hops[-1]
        claims, left = self._occupation.running(covered, course)
        stood = 0 if last.call is None else leg.calls[last.call].stop or 0
        cost = self._area.hourly_cost(run.runnings[-1].leg, last.track)
        is_at_boundary = leg.leaves_by is not None and self._ways.may_end(last.to, last.track.id)
        may_wait = run.stops or not leg.has_losses or is_at_boundary or stretch.runs_off
        return _Way(
            Step(run.times[-1] + stood, claims, stretch.cost * HOUR),
            Action(run, calls=calls, hourly_cost=cost, may_wait=may_wait),
            last.to,
            _Stand(last.track.id, left, run.stops and leg.has_losses, stood, cost),
            stretch.runs_off,
        )

    def _add_run(self, way: _Way, duties: Duties, before: Iterable[int]) -> int:
        index = self._draft.add(way.step, way.action, before)
        if not way.runs_off:
            self._arrivals[way.spot].setdefault(way.stand, {}).setdefault(duties, []).append(index)
        elif duties == ALL_DONE:
            self._end(way.spot, Exit(way.spot.node, way.stand.track, None), [index])
        return index

    def _end(self, spot: Spot, way_out: Exit, before: list[int]) -> None:
        step = Step(charge=self._ways.cost_of_ending(spot) * HOUR)
        self._draft.exits[self._draft.add(step, Action(calls=spot.calls), before)] = way_out
