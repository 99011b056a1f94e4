"""The services placed so far, and who is in whose way. It takes any placement, safe or not."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from railstitch.timetable.building.day import Call, Day, Turn
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.ties import Tie, time_to_stable


class Hold(NamedTuple):
    """A platform's time with one stand, the gap after it included."""

    begin: int
    free: int
    platform: str


class Sheet:
    def __init__(self, day: Day) -> None:
        self.day = day
        self.placed: dict[str, Placement] = {}
        self.holds: dict[Call, Hold] = {}
        self._kept: set[Turn] = set()

    def put(self, name: str, placement: Placement) -> None:
        """For one that is not on the sheet."""
        self.placed[name] = placement
        self._kept.update(self.day.turns[name, stop] for stop in placement.kept)
        self._book(name)

    def put_all(self, placements: Mapping[str, Placement]) -> None:
        for name, placement in placements.items():
            self.put(name, placement)

    def put_if_free(self, name: str, placement: Placement) -> bool:
        """Where its platform is taken it gets another."""
        self.put(name, placement)
        self.change_taken_platforms(name)
        self.spare_full_sidings(name)
        if self.in_the_way(name):
            self.lift([name])
        return name in self.placed

    def lift(self, names: Iterable[str]) -> dict[str, Placement]:
        return {name: self._lift(name) for name in names if name in self.placed}

    def _lift(self, name: str) -> Placement:
        placement, kept = self.placed.pop(name), self._kept.intersection(self.day.turns_of(name))
        self._kept -= kept
        self._book(name)
        stops = frozenset(stop for turn in kept for each, stop in turn if each == name)
        return placement._replace(kept=stops)

    def unplaced(self) -> list[str]:
        return [name for name in self.day.runs if name not in self.placed]

    def _book(self, name: str) -> None:
        for call in self.day.calls(name):
            if call[0] in self.placed:
                self.holds[call] = self._hold(call)
            else:
                self.holds.pop(call, None)

    def _hold(self, call: Call) -> Hold:
        stand, (times, platforms, _) = self.day.stand(call), self.placed[call[0]]
        pull_out, push_in, least = stand.pull_out, stand.push_in, 1
        if turn := self.day.turns.get(call):
            lasts, hurried = self.turn_time(turn), stand.hurried()
            if lasts is None:
                pull_out, push_in = hurried.pull_out, hurried.push_in
            elif self.keeps_platform(turn):  # The arrival's hold covers the whole turn.
                pull_out = hurried.pull_out
                push_in, least = (lasts, 1) if call == turn.arrival else (0, 0)
        begin = stand.arrive.at(times) - pull_out
        free = stand.depart.at(times) + push_in + stand.station.platform_gap
        return Hold(begin, max(free, begin + least), platforms[call[1]])

    def time_of(self, call: Call) -> int:
        return self.day.stand(call).arrive.at(self.placed[call[0]].times)

    def turn_time(self, turn: Turn) -> int | None:
        if turn.arrival[0] not in self.placed or turn.departure[0] not in self.placed:
            return None
        return self.time_of(turn.departure) - self.time_of(turn.arrival)

    def keeps_platform(self, turn: Turn) -> bool:
        lasts, station = self.turn_time(turn), self.day.stand(turn.arrival).station
        return lasts is not None and (lasts < time_to_stable(station) or turn in self._kept)

    def in_siding(self, turn: Turn) -> range:
        if self.turn_time(turn) is None or self.keeps_platform(turn):
            return range(0)
        station, (arrives, departs) = self.day.stand(turn.arrival).station, map(self.time_of, turn)
        return range(arrives + station.push_in, departs - station.pull_out)

    def _crowding_sidings(self, turn: Turn) -> list[Turn]:
        """Those stabled at some moment when it is too, and they are too many."""
        if not (own := self.in_siding(turn)):
            return []
        room = self.day.stand(turn.arrival).station.stabling or 0
        spans = {each: self.in_siding(each) for each in self.day.sharing_sidings(turn)}
        for time in (span.start for span in spans.values() if span and span.start in own):
            if len(there := [each for each, span in spans.items() if time in span]) > room:
                return there
        return []

    def too_close(self, name: str) -> Iterator[str]:
        """Those that it is too near on a line, at a fork or join, or at a set platform."""
        times = self.placed[name].times
        for other, separations in self.day.rivals(name).items():
            if (its := self.placed.get(other)) and any(
                ahead < its.times[other_stage] - times[stage] < behind
                for stage, other_stage, ahead, behind in separations
            ):
                yield other

    def at_same_time(self, call: Call) -> Iterator[Call]:
        """The stands that it could not share a platform with."""
        if own := self.holds.get(call):
            for other in self.day.platform_rivals[call]:
                if (its := self.holds.get(other)) and its.begin < own.free and own.begin < its.free:
                    yield other

    def on_same_platform(self, call: Call) -> list[Call]:
        others = self.at_same_time(call)
        return [each for each in others if self.holds[each].platform == self.holds[call].platform]

    def broken_ties(self, name: str) -> Iterator[Tie]:
        for tie in self.day.ties[name]:
            first, second = self.placed.get(tie.first), self.placed.get(tie.second)
            if first and second:
                apart = tie.second_moment.at(second.times) - tie.first_moment.at(first.times)
                if apart < tie.least or (tie.is_turn and self._jumps_platform(tie)):
                    yield tie

    def _jumps_platform(self, tie: Tie) -> bool:
        turn = self.day.turns.get((tie.second, 0))
        if turn is None or not self.keeps_platform(turn):
            return False
        return self.holds[turn.arrival].platform != self.holds[turn.departure].platform

    def in_the_way(self, name: str) -> set[str]:
        found = set(self.too_close(name))
        found.update(other for tie in self.broken_ties(name) for other in (tie.first, tie.second))
        for call in self.day.calls(name):
            for other, _ in self.on_same_platform(call):
                found.update((call[0], other))
        for turn in self.day.turns_of(name):
            found.update(other for each in self._crowding_sidings(turn) for other, _ in each)
        return found - {name}

    def change_taken_platforms(self, name: str) -> None:
        for call in self.day.calls(name):
            if self.on_same_platform(call):
                self.take_best_platform(call)

    def spare_full_sidings(self, name: str) -> None:
        for turn in self.day.turns_of(name):
            if self._crowding_sidings(turn):
                self._kept.add(turn)
                self._book(name)
                self.take_best_platform(turn.arrival)

    def take_best_platform(self, call: Call) -> None:
        """Of those that are free, if any is. A rake that keeps its platform moves as one."""
        turn = self.day.turns.get(call)
        calls = turn if turn and self.keeps_platform(turn) else (call,)
        taken = {self.holds[other].platform for each in calls for other in self.at_same_time(each)}
        for platform in self.day.runs[calls[0][0]].preferred(calls[0][1]):
            if platform not in taken and platform in self.day.stand(calls[-1]).platforms:
                for name, stop in calls:
                    times, platforms, _ = self.placed[name]
                    self.placed[name] = Placement(times, {**platforms, stop: platform})
                    self.holds[name, stop] = self.holds[name, stop]._replace(platform=platform)
                return
