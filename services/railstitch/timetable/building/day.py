"""The services to be placed, and which of them could ever be in each other's way."""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple, TypeVar

from railstitch.timetable.building.runs import Run
from railstitch.timetable.building.separations import Separation, separations
from railstitch.timetable.building.shapes import Place, Shape, Stand
from railstitch.timetable.building.ties import Tie, longest_stay

Item = TypeVar("Item", bound=Hashable)

Call = tuple[str, int]
"""A service, and the stop of one of its stands."""


class Turn(NamedTuple):
    """Two stands of one rake."""

    arrival: Call
    departure: Call

    def other(self, call: Call) -> Call:
        return self.departure if call == self.arrival else self.arrival


class Day:
    def __init__(self, runs: Mapping[str, Run], ties: Iterable[Tie]) -> None:
        self.runs = runs
        self.ties: dict[str, list[Tie]] = {name: [] for name in runs}
        self.turns: dict[Call, Turn] = {}
        self.sidings: dict[str, list[Turn]] = {}
        """For each station that has only so many, the turns that may need one."""
        for tie in ties:
            self._add(tie)
        self._between = cache(separations)
        self._rivals: dict[str, dict[str, tuple[Separation, ...]]] = {}

    def _add(self, tie: Tie) -> None:
        self.ties[tie.first].append(tie)
        self.ties[tie.second].append(tie)
        first = self.runs[tie.first].shape
        turn = Turn((tie.first, len(first.arrivals) - 1), (tie.second, 0))
        if tie.is_turn and all(stop in self.runs[name].shape.stands for name, stop in turn):
            self.turns.update(dict.fromkeys(turn, turn))
            if (station := self.stand(turn.arrival).station).stabling:
                self.sidings.setdefault(station.id, []).append(turn)

    def stand(self, call: Call) -> Stand:
        return self.runs[call[0]].shape.stands[call[1]]

    def turns_of(self, name: str) -> list[Turn]:
        ends = ((name, 0), (name, len(self.runs[name].shape.arrivals) - 1))
        return [self.turns[call] for call in ends if call in self.turns]

    def sharing_sidings(self, turn: Turn) -> list[Turn]:
        return self.sidings.get(self.stand(turn.arrival).station.id, [])

    def calls(self, name: str) -> list[Call]:
        """Its stands, and those whose length depends on it."""
        own = [(name, stop) for stop in self.runs[name].shape.stands]
        return own + [self.turns[call].other(call) for call in own if call in self.turns]

    def rivals(self, name: str) -> Mapping[str, tuple[Separation, ...]]:
        if name not in self._rivals:
            shape, near = self.runs[name].shape, self._near.get(name, ())
            self._rivals[name] = {
                other: self._between(shape, self.runs[other].shape) for other in near
            }
        return self._rivals[name]

    def neighbours(self, name: str) -> set[str]:
        found = set(self._near.get(name, ()))
        found.update(other for call in self.calls(name) for other, _ in self.platform_rivals[call])
        found.update(other for tie in self.ties[name] for other in (tie.first, tie.second))
        for turn in self.turns_of(name):
            found.update(other for each in self.sharing_sidings(turn) for other, _ in each)
        return found - {name}

    def part(self, names: Iterable[str], places: Collection[Place] | None = None) -> "Day":
        """Those services, under the rules of those places. It asks no more than the whole."""
        inside = dict.fromkeys(names)
        ties = [tie for name in inside for tie in self.ties[name] if tie.first == name]
        ties = [tie for tie in ties if tie.second in inside]
        ties = [tie for tie in ties if places is None or tie.place in places]
        whole = {self.turns.get((tie.second, 0)) for tie in ties if tie.is_turn}
        within, runs = cache(lambda shape, cut: _within(shape, places, cut)), {}
        for name in inside:
            halves = (call for turn in self.turns_of(name) if turn not in whole for call in turn)
            cut = tuple(stop for each, stop in halves if each == name)
            runs[name] = replace(self.runs[name], shape=within(self.runs[name].shape, cut))
        part = Day(runs, ties)
        part.unit = self.unit
        if places is None:
            part._rivals = {name: _among(self.rivals(name), inside) for name in inside}
        return part

    def without_stands(self) -> "Day":
        """With no choice of platforms to make. It asks no more than the whole."""
        bare = cache(lambda shape: replace(shape, stands={}))
        runs = {name: replace(run, shape=bare(run.shape)) for name, run in self.runs.items()}
        day = Day(runs, dict.fromkeys(tie for ties in self.ties.values() for tie in ties))
        day.unit, day._rivals = self.unit, self._rivals
        return day

    @cached_property
    def unit(self) -> int:
        """The seconds that all its figures are multiples of. So are some best times."""
        figures = [tie.least for ties in self.ties.values() for tie in ties]
        for run in self.runs.values():
            figures += (run.service.earliest, run.service.latest, *run.wanted, *(run.given or ()))
        for shape in {run.shape for run in self.runs.values()}:
            figures += _figures(shape)
        return math.gcd(*figures) or 1

    @cached_property
    def _near(self) -> dict[str, dict[str, None]]:
        reaches: dict[Place, list[tuple[int, int, str]]] = defaultdict(list)
        for name, run in self.runs.items():
            earliest, latest = run.service.earliest, run.latest
            for place, uses in run.shape.uses.items():
                for use in uses:
                    reach = (earliest + use.enter, latest[use.stage] + use.clear_to_leave, name)
                    reaches[place].append(reach)
        near: dict[str, dict[str, None]] = defaultdict(dict)
        for one, other in _overlapping(reaches.values()):
            if one != other:
                near[one][other] = near[other][one] = None
        return near

    @cached_property
    def platform_rivals(self) -> Mapping[Call, Collection[Call]]:
        reaches: dict[tuple[str, str], list[tuple[int, int, Call]]] = defaultdict(list)
        for name, run in self.runs.items():
            for stop, stand in run.shape.stands.items():
                reach = (*self._reach(run, stop), (name, stop))
                for platform in stand.platforms:
                    reaches[stand.station.id, platform].append(reach)
        rivals: dict[Call, dict[Call, None]] = defaultdict(dict)
        for one, other in _overlapping(reaches.values()):
            if other not in self.turns.get(one, ()):
                rivals[one][other] = rivals[other][one] = None
        return rivals

    def _reach(self, run: Run, stop: int) -> tuple[int, int]:
        """The soonest that it can take a platform, and the latest that it can free it."""
        stand = run.shape.stands[stop]
        departs = stand.depart.at(run.latest)
        until = departs + stand.push_in
        if stop and (turn := self.turns.get((run.service.id, stop))):
            onward = self.runs[turn.departure[0]].service.latest
            until = max(until, min(onward, departs + longest_stay(stand.station)))
        soonest = run.service.earliest + stand.arrive.offset - stand.pull_out
        return soonest, until + max(stand.station.platform_gap, 1)


def _among(
    rivals: Mapping[str, tuple[Separation, ...]], names: Collection[str]
) -> dict[str, tuple[Separation, ...]]:
    return {name: separations for name, separations in rivals.items() if name in names}


def _overlapping(lists: Iterable[list[tuple[int, int, Item]]]) -> Iterator[tuple[Item, Item]]:
    for reaches in lists:
        reaches.sort(key=lambda reach: reach[0])
        for index, (_, until, one) in enumerate(reaches, 1):
            while index < len(reaches) and reaches[index][0] < until:
                yield one, reaches[index][2]
                index += 1


def _within(shape: Shape, places: Collection[Place] | None, cut: Collection[int]) -> Shape:
    """At a stop whose turn is cut, it holds the platform no longer than in the quickest turn."""
    uses, stands = dict(shape.uses), dict(shape.stands)
    for stop in cut:
        stands[stop] = stands[stop].hurried()
        if stop == 0 and may_take_no_time(stands[stop]):
            del stands[stop]
    if places is not None:
        uses = {place: each for place, each in uses.items() if place in places}
        stands = {stop: stand for stop, stand in stands.items() if stand.place in places}
    return replace(shape, uses=uses, stands=stands)


def _figures(shape: Shape) -> Iterator[int]:
    yield from shape.slack
    yield from (moment.offset for moment in (*shape.arrivals, *shape.departures))
    for uses in shape.uses.values():
        yield from (time for use in uses for time in (use.clear_to_enter, use.clear_to_leave))
    for stand in shape.stands.values():
        station = stand.station
        yield from (station.platform_gap, station.push_in, station.pull_out, station.turnaround)
        if may_take_no_time(stand):
            yield 1


def may_take_no_time(stand: Stand) -> bool:
    """Such a stand still holds its platform for a second."""
    ends = min(stand.pull_out + stand.push_in, stand.station.turnaround)
    return stand.depart.offset - stand.arrive.offset + ends + stand.station.platform_gap == 0
