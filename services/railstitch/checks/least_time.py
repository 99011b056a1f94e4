"""How long a leg takes with the railway to itself: the yardstick for delay."""

import heapq
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from railstitch.checks.moves import Moves, State, beginnings
from railstitch.model.area import Area
from railstitch.model.trains import Leg


def least_time(area: Area, leg: Leg) -> int | None:
    """The shortest time from entry to exit, stops, work and dwell included. None with no route."""
    return LeastTimes().of(area, leg)


class LeastTimes:
    """Searches once for all the legs of an area that differ in nothing that the search reads."""

    def __init__(self) -> None:
        self._known: dict[Hashable, _Search] = {}
        self._named: dict[str, tuple[set[str | None], set[str | None]]] = {}
        """By area: the trains and the classes that its permissions name."""

    def of(self, area: Area, leg: Leg) -> int | None:
        return self._exit(area, leg, 0, [None] * len(leg.calls))

    def earliest_exit(self, area: Area, leg: Leg) -> int | None:
        """The soonest that it could leave alone, keeping its departure times too."""
        entry = area.start if leg.enters_by is not None else max(leg.entry, area.start)
        return self._exit(area, leg, entry, [call.departure for call in leg.calls])

    def _exit(
        self, area: Area, leg: Leg, entry: int, departures: Sequence[int | None]
    ) -> int | None:
        """A train that comes over a boundary stops only once it is wholly inside, if it can."""
        shape = self._shape(area, leg)
        search = self._known.get(shape)
        if search is None:
            search = self._known[shape] = _Search(Moves(area, leg))
        if leg.enters_by is not None and (leg.work or leg.min_dwell):
            time = search.exit(beginnings(leg, outside=leg.length), entry, departures)
            if time is not None:
                return time
        return search.exit(beginnings(leg, outside=0), entry, departures)

    def _shape(self, area: Area, leg: Leg) -> Hashable:
        if area.id not in self._named:
            rules = area.permissions
            self._named[area.id] = {r.train for r in rules}, {r.train_class for r in rules}
        trains, classes = self._named[area.id]
        stands = leg.work or leg.min_dwell or leg.calls or leg.starts_on
        plain = replace(
            leg,
            train=leg.train if leg.train in trains else "",
            train_class=leg.train_class if leg.train_class in classes else "",
            length=leg.length if stands or not area.rules.long_trains_in_sidings else 0,
            tons_per_brake=None,
            origins=frozenset(),
            enters_by=None,
            entry=0,
            projected_exit=None,
            want=None,
            crew_limit=None,
            calls=(),
            paths=(),
        )
        calls = tuple((call.tracks, call.stop, call.reverses) for call in leg.calls)
        return area.id, plain, calls, frozenset(path.tracks for path in leg.paths)


class _Search:
    """The quickest ways from each call to the next, which hold whatever the timetable's times."""

    def __init__(self, moves: Moves) -> None:
        self._moves = moves
        self._stages: dict[State, dict[State, int]] = {}

    def exit(
        self, starts: Iterable[State], entry: int, departures: Sequence[int | None]
    ) -> int | None:
        """Waiting for a departure adds no stop: the train could as well have entered later."""
        times = dict.fromkeys(starts, entry)
        for departure in (*departures, None):
            reached: dict[State, int] = {}
            for state, time in times.items():
                for following, taken in self._stage(state).items():
                    leave = time + taken if departure is None else max(time + taken, departure)
                    reached[following] = min(leave, reached.get(following, leave))
            times = reached
        return times.get(self._moves.end)

    def _stage(self, start: State) -> dict[State, int]:
        if start not in self._stages:
            self._stages[start] = self._to_next_call(start)
        return self._stages[start]

    def _to_next_call(self, start: State) -> dict[State, int]:
        """The least time to each way of leaving the next call or, after the last, to the end."""
        queue = [(0, start)]
        settled: set[State] = set()
        reached: dict[State, int] = {}
        while queue:
            time, state = heapq.heappop(queue)
            if state in settled:
                continue
            settled.add(state)
            if state.calls > start.calls:
                reached[state] = time
            elif state is self._moves.end:
                return {state: time}
            else:
                for taken, following in self._moves.after(state):
                    heapq.heappush(queue, (time + taken, following))
        return reached
