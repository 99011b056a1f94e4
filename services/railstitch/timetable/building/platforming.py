"""Platforms, turns and sidings in a group's program. A stand enters it only once it matters."""

from collections.abc import Mapping
from typing import NamedTuple

from ortools.sat.python import cp_model

from railstitch.engine.exact.sat import Values
from railstitch.timetable.building.day import Call, Turn, may_take_no_time
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.ties import NEVER, longest_stay, time_to_stable
from railstitch.timetable.building.variables import Literal, Time, Variables


class _Hold(NamedTuple):
    begin: Time
    free: Time
    on: Mapping[str, list[Literal]]
    """For each platform that it may take, what is true if it does."""


class _Modes(NamedTuple):
    stays: cp_model.IntVar
    is_stabled: cp_model.IntVar


class Platforming:
    def __init__(self, variables: Variables) -> None:
        self._v, self._day, self._unit = variables, variables.day, variables.unit
        self._holds: dict[Call, _Hold] = {}
        self._turns: dict[Turn, _Modes] = {}
        self._pairs: set[tuple[Call, Call]] = set()
        turns = dict.fromkeys(turn for name in variables.free for turn in self._day.turns_of(name))
        for turn in turns:
            if all(variables.knows(name) for name, _ in turn):
                self._add_turn(turn)
        for sharing in self._day.sidings.values():
            if any(turn in self._turns for turn in sharing):
                self._limit_sidings(sharing)

    def keep_apart(self, call: Call, other: Call) -> bool:
        """False if that is known already."""
        pair = (min(call, other), max(call, other))
        if pair in self._pairs:
            return False
        self._pairs.add(pair)
        one, two, v = self._hold(call), self._hold(other), self._v
        if shared := [one.on[each] + two.on[each] for each in one.on if each in two.on]:
            meet, is_first = shared[0], v.flag()
            if len(shared) > 1:
                meet = [v.flag()]
                for both in shared:
                    v.one_of(meet, both)
            v.require(one.free <= two.begin, [is_first, *meet])
            v.require(two.free <= one.begin, [~is_first, *meet])
        return True

    def hint(self, placements: Mapping[str, Placement]) -> None:
        for (name, stop), hold in self._holds.items():
            if name in placements and len(hold.on) > 1:
                for platform, (is_on,) in hold.on.items():
                    self._v.model.add_hint(is_on, platform == placements[name].platforms[stop])

    def read(self, name: str, guess: Placement, values: Values) -> Placement:
        platforms, kept = dict(guess.platforms), set()
        for stop in platforms:
            if hold := self._holds.get((name, stop)):
                chosen = (each for each, on in hold.on.items() if all(values[x.index] for x in on))
                platforms[stop] = next(chosen)
            turn = self._day.turns.get((name, stop))
            if turn in self._turns and values[self._turns[turn].stays.index]:
                kept.add(stop)
        return Placement(guess.times, platforms, frozenset(kept))

    def _hold(self, call: Call) -> _Hold:
        if call in self._holds:
            return self._holds[call]
        if call[0] not in self._v.free:
            begin, free, platform = self._v.sheet.holds[call]
            return _Hold(begin // self._unit, free // self._unit, {platform: []})
        hold = self._least_hold(call)
        if may_take_no_time(self._day.stand(call)):
            hold = hold._replace(free=self._at_least(hold.free))
            self._v.require(hold.free >= hold.begin + 1, [])
        self._holds[call] = hold
        return hold

    def _least_hold(self, call: Call) -> _Hold:
        stand, name = self._day.stand(call), call[0]
        if call in self._day.turns:
            stand = stand.hurried()
        after = stand.push_in + stand.station.platform_gap
        begin = self._v.time(name, stand.arrive) - stand.pull_out // self._unit
        free = self._v.time(name, stand.depart) + after // self._unit
        return _Hold(begin, free, self._choice(call))

    def _choice(self, call: Call) -> dict[str, list[Literal]]:
        v, platforms = self._v, self._day.stand(call).platforms
        if call[0] not in v.free:
            return {v.sheet.holds[call].platform: []}
        if len(platforms) == 1:
            return {platforms[0]: v.running(call[0])}
        on = {platform: v.flag() for platform in platforms}
        v.model.add_exactly_one([*on.values(), *(~runs for runs in v.running(call[0]))])
        return {platform: [is_on] for platform, is_on in on.items()}

    def _any_time(self) -> cp_model.IntVar:
        return self._v.model.new_int_var(-NEVER, NEVER, "")

    def _at_least(self, least: Time) -> cp_model.IntVar:
        time = self._any_time()
        self._v.require(time >= least, [])
        return time

    def _add_turn(self, turn: Turn) -> None:
        """The rake stays, and its arrival holds the platform throughout, or it is stabled."""
        v, station = self._v, self._day.stand(turn.arrival).station
        self._turns[turn] = stays, is_stabled = _Modes(v.flag(), v.flag())
        both = v.running(turn.arrival[0], turn.departure[0])
        v.one_of([stays, is_stabled], both)
        for runs in both:
            v.one_of([runs], [stays])
        v.one_of([~stays, ~is_stabled], [])
        arrives, departs = self._ends(turn)
        v.require(departs - arrives >= time_to_stable(station) // self._unit, [is_stabled])
        v.require(departs - arrives < longest_stay(station) // self._unit, [stays])
        comes, goes = (self._least_hold(call) for call in turn)
        self._holds[turn.arrival] = self._before_turn(turn, comes)
        self._holds[turn.departure] = self._after_turn(turn, goes)
        for platform, is_on in comes.on.items():
            if goes.on.get(platform) != []:
                v.one_of(goes.on.get(platform, []), [stays, *is_on])

    def _ends(self, turn: Turn) -> list[Time]:
        return [self._v.time(call[0], self._day.stand(call).arrive) for call in turn]

    def _before_turn(self, turn: Turn, hold: _Hold) -> _Hold:
        v, station, modes = self._v, self._day.stand(turn.arrival).station, self._turns[turn]
        (arrives, departs), gap = self._ends(turn), station.platform_gap // self._unit
        free = self._at_least(hold.free)
        v.require(free >= arrives + 1, [])
        v.require(free >= departs + gap, [modes.stays])
        v.require(free >= arrives + station.push_in // self._unit + gap, [modes.is_stabled])
        return hold._replace(free=free)

    def _after_turn(self, turn: Turn, hold: _Hold) -> _Hold:
        v, stand, modes = self._v, self._day.stand(turn.departure), self._turns[turn]
        begin, free, (_, departs) = self._any_time(), hold.free, self._ends(turn)
        v.require(begin <= hold.begin, [])
        v.require(begin <= departs - stand.pull_out // self._unit, [modes.is_stabled])
        if may_take_no_time(stand):
            free = self._at_least(free)
            covered = [modes.stays, *([modes.is_stabled] if stand.pull_out else [])]
            v.require(free >= departs + 1, [~each for each in covered])
        return hold._replace(begin=begin, free=free)

    def _limit_sidings(self, turns: list[Turn]) -> None:
        model, unit, station = self._v.model, self._unit, self._day.stand(turns[0].arrival).station
        spans = []
        for turn in turns:
            if modes := self._turns.get(turn):
                (arrives, departs), lasts = self._ends(turn), model.new_int_var(0, NEVER, "")
                since, until = arrives + station.push_in // unit, departs - station.pull_out // unit
                spans.append(model.new_optional_interval_var(since, lasts, until, modes[1], ""))
            elif span := self._v.sheet.in_siding(turn):
                since = span.start // unit
                spans.append(model.new_fixed_size_interval_var(since, len(span) // unit, ""))
        model.add_cumulative(spans, [1] * len(spans), station.stabling or 0)
