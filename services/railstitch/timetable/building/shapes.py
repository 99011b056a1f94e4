"""A pattern as the builder sees it: rigid stages, and what each of them uses.

A stage runs from one stop whose dwell may vary to the next. Its time is the service's start plus
all the extra dwell so far, so every moment of a run is one stage's time plus a fixed offset.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations
from typing import NamedTuple

from railstitch.model.suburban.network import Line, Network, Pattern, Station, Stop

Times = tuple[int, ...]
"""The time of each stage."""


class Rule(StrEnum):
    LINE = "line"
    FORK = "fork"
    JOIN = "join"
    PLATFORM = "platform"
    LINK = "link"
    ORDER = "order"


class Place(NamedTuple):
    """A rule where it applies: to a line, to two lines, or to a station or one platform of it."""

    rule: Rule
    ids: tuple[str, ...]


class Moment(NamedTuple):
    stage: int
    offset: int

    def at(self, times: Sequence[int]) -> int:
        return times[self.stage] + self.offset


class Use(NamedTuple):
    """A stage at a place. A follower enters and leaves no sooner than the two `clear` offsets."""

    stage: int
    enter: int
    leave: int
    clear_to_enter: int
    clear_to_leave: int
    side: str | None = None
    """At a fork or join, the line. Two on one side have only that line's headway to keep."""


class Stand(NamedTuple):
    """A stop that needs one of some platforms."""

    station: Station
    platforms: tuple[str, ...]
    arrive: Moment
    depart: Moment
    pull_out: int
    push_in: int

    @property
    def place(self) -> Place:
        return Place(Rule.PLATFORM, (self.station.id,))

    def hurried(self) -> "Stand":
        """As it is in the quickest turn, and while the other service of a turn is not placed."""
        most = self.station.turnaround
        return self._replace(pull_out=min(self.pull_out, most), push_in=min(self.push_in, most))


@dataclass(frozen=True, eq=False, kw_only=True)
class Shape:
    pattern: Pattern
    slack: tuple[int, ...]
    """The most extra dwell before each stage. The first has none."""
    arrivals: tuple[Moment, ...]
    departures: tuple[Moment, ...]
    uses: Mapping[Place, Sequence[Use]]
    stands: Mapping[int, Stand]
    """By stop."""
    set_platforms: Mapping[int, str]
    """By stop, the platforms that leave nobody a choice. They are uses, which cost far less."""


def shapes_of(network: Network, patterns: Collection[Pattern]) -> dict[str, Shape]:
    junctions = _junctions(network.lines)
    contested = {each for pattern in patterns for each in _contested(network, pattern)}
    return {pattern.id: _shape(network, pattern, junctions, contested) for pattern in patterns}


def platforms_at(network: Network, stop: Stop) -> tuple[str, ...]:
    """Those of which it needs one, best first."""
    known = network.stations[stop.station].platforms
    return (stop.platforms or (known if stop.halts else ())) if known else ()


def run_time(network: Network, stop: Stop) -> int:
    return stop.run_time if stop.run_time is not None else network.lines[stop.line or ""].run_time


def _contested(network: Network, pattern: Pattern) -> Iterator[tuple[str, str]]:
    """The platforms that it may choose, or holds for a time that is not fixed."""
    for number, stop in enumerate(pattern.stops):
        platforms = platforms_at(network, stop)
        is_end = number in (0, len(pattern.stops) - 1)
        if is_end or len(platforms) > 1 or stop.most_dwell > stop.least_dwell:
            yield from ((stop.station, platform) for platform in platforms)


def _junctions(lines: Mapping[str, Line]) -> dict[str, dict[Place, int]]:
    """For each line, its forks and joins with one other line, and their headways."""
    found: dict[str, dict[Place, int]] = defaultdict(dict)
    for line in lines.values():
        for rule, others in ((Rule.FORK, line.forks), (Rule.JOIN, line.joins)):
            for pair in combinations(sorted({line.id, *others}), 2):
                for each in pair:
                    found[each][Place(rule, pair)] = max(lines[one].headway for one in pair)
    return found


def _shape(
    network: Network,
    pattern: Pattern,
    junctions: Mapping[str, Mapping[Place, int]],
    contested: Collection[tuple[str, str]],
) -> Shape:
    slack, arrivals, departures = _stages(network, pattern)
    uses: dict[Place, list[Use]] = defaultdict(list)
    stands, set_platforms = {}, {}
    for number, stop in enumerate(pattern.stops):
        arrive, depart, is_last = arrivals[number], departures[number], number == len(arrivals) - 1
        if stop.line is not None and not is_last:
            line, leave = network.lines[stop.line], arrivals[number + 1].offset
            for place, use in _line_uses(line, depart, leave, junctions.get(line.id, {})):
                uses[place].append(use)
        if not (platforms := platforms_at(network, stop)):
            continue
        station = network.stations[stop.station]
        if (station.id, platforms[0]) in contested:
            ends = (0 if number else station.pull_out, station.push_in if is_last else 0)
            stands[number] = Stand(station, platforms, arrive, depart, *ends)
        else:
            set_platforms[number] = platforms[0]
            free = max(depart.offset + station.platform_gap, arrive.offset + 1)
            use = Use(arrive.stage, arrive.offset, arrive.offset, free, free)
            uses[Place(Rule.PLATFORM, (station.id, platforms[0]))].append(use)
    return Shape(
        pattern=pattern,
        slack=slack,
        arrivals=arrivals,
        departures=departures,
        uses=dict(uses),
        stands=stands,
        set_platforms=set_platforms,
    )


def _stages(
    network: Network, pattern: Pattern
) -> tuple[tuple[int, ...], tuple[Moment, ...], tuple[Moment, ...]]:
    slack, arrivals, departures = [0], [Moment(0, 0)], [Moment(0, 0)]
    for number, stop in enumerate(pattern.stops[1:], 1):
        offset = departures[-1].offset + run_time(network, pattern.stops[number - 1])
        arrivals.append(Moment(len(slack) - 1, offset))
        if number < len(pattern.stops) - 1:
            offset += stop.least_dwell
            if stop.most_dwell > stop.least_dwell:
                slack.append(stop.most_dwell - stop.least_dwell)
        departures.append(Moment(len(slack) - 1, offset))
    return tuple(slack), tuple(arrivals), tuple(departures)


def _line_uses(
    line: Line, depart: Moment, leave: int, junctions: Mapping[Place, int]
) -> Iterator[tuple[Place, Use]]:
    stage, enter = depart
    whole = Use(stage, enter, leave, enter + line.headway, leave + line.headway)
    yield Place(Rule.LINE, (line.id,)), whole
    for place, headway in junctions.items():
        time = enter if place.rule is Rule.FORK else leave
        yield place, Use(stage, time, time, time + headway, time + headway, line.id)
