"""The stations of a line, and the single and double track between them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import accumulate, cycle, pairwise
from random import Random

from railstitch.model.layout import Direction, Gate, Node, Track, TrackKind
from railstitch.model.units import KILOMETRE, METRE
from railstitch.synthetic.names import place_id, place_names

LONG_PLATFORM = 650 * METRE
"""Every station has one for each direction to use."""

_SHORT_PLATFORMS = ((200 * METRE,), (260 * METRE, 130 * METRE))
_STATION_SPEED = 60.0
_LINE_SPEEDS = (100.0, 110.0, 120.0, 130.0)
_SUBURBAN_SHARE = 0.25
_SUBURBAN_SPACING = 0.65
_SUBURBAN_BLOCK, _COUNTRY_BLOCK = 2 * KILOMETRE, 4 * KILOMETRE
_PASSING_STRETCH_AT = 0.6
_FEWEST_SECTIONS_FOR_A_PASSING_STRETCH = 8
_GATE_SECTION = 4 * KILOMETRE


class StationKind(StrEnum):
    """How it is settled which platforms a train may use."""

    ANY = "any"
    BY_DIRECTION = "by_direction"
    BY_LENGTH = "by_length"
    BY_LIST = "by_list"


_IN_TURN = (StationKind.BY_LENGTH, StationKind.BY_LIST, StationKind.ANY, StationKind.BY_DIRECTION)


@dataclass(frozen=True, kw_only=True)
class LineGate:
    """A boundary just beyond the line's city terminus."""

    boundary: str
    side: Direction
    """That of the trains which leave by it."""
    tracks: tuple[str, str] = ("1", "2")
    """The gate's track for forward trains and for reverse ones. One name twice is single track."""


@dataclass(frozen=True, kw_only=True)
class Place:
    """A station, or the gate, which has no platforms."""

    id: str
    kind: StationKind
    nodes: tuple[Node, ...]
    platforms: tuple[Track, ...] = ()

    def node(self, end: Direction, direction: Direction) -> str:
        """The node at one end of the place, for trains that run in a direction."""
        at_end = [node for node in self.nodes if node.gate or node.id.startswith(self._stem(end))]
        return at_end[0 if direction is Direction.FORWARD else -1].id

    def _stem(self, end: Direction) -> str:
        return f"{self.id}.{'E' if end is Direction.FORWARD else 'W'}"


@dataclass(frozen=True, kw_only=True)
class Line:
    places: tuple[Place, ...]
    """In the forward direction."""
    sections: tuple[tuple[Track, ...], ...]
    """Between each two places: one track, or the forward and the reverse one."""
    outward: Direction
    """Away from the city."""


def build_line(random: Random, km: int, stations: int, prefix: str, gate: LineGate | None) -> Line:
    """Double track through the suburbs and on one stretch beyond, and single track otherwise."""
    count = stations - 1
    suburban = round(count * _SUBURBAN_SHARE)
    doubles = [n < suburban for n in range(count)]
    if count >= _FEWEST_SECTIONS_FOR_A_PASSING_STRETCH:
        doubles[round(count * _PASSING_STRETCH_AT)] = True
    weights = [
        random.uniform(0.7, 1.3) * (_SUBURBAN_SPACING if n < suburban else 1) for n in range(count)
    ]
    spacings = [round(km * 1000 * weight / sum(weights)) * METRE for weight in weights]
    outward = Direction.FORWARD if gate is None else gate.side.opposite
    step = 1 if outward is Direction.FORWARD else -1
    mileposts = [_GATE_SECTION + each for each in accumulate(spacings[::step], initial=0)][::step]
    places = list(_stations(random, prefix, mileposts, doubles))
    if gate is not None:
        places.insert(0, _gate(gate, mileposts[0] - step * _GATE_SECTION))
        doubles.insert(0, len(set(gate.tracks)) > 1)
    sections = (
        _section(random, west, east, is_double)
        for (west, east), is_double in zip(pairwise(places[::step]), doubles[::step], strict=True)
    )
    return Line(places=tuple(places[::step]), sections=tuple(sections), outward=outward)


def _stations(
    random: Random, prefix: str, mileposts: Sequence[int], doubles: Sequence[bool]
) -> Iterator[Place]:
    """From the city outwards."""
    kinds, short = cycle(_IN_TURN), cycle(_SHORT_PLATFORMS)
    for number, (milepost, name) in enumerate(zip(mileposts, place_names(random), strict=False)):
        is_terminus = number in (0, len(doubles))
        on_double_track = not is_terminus and doubles[number - 1] and doubles[number]
        lengths = [LONG_PLATFORM] * 2
        if is_terminus:
            kind, lengths = StationKind.ANY, [LONG_PLATFORM] * (3 if number else 4)
        elif on_double_track:
            kind = StationKind.BY_DIRECTION
        elif (kind := next(kinds)) is StationKind.BY_LENGTH:
            lengths = [LONG_PLATFORM, *next(short)]
        elif kind is StationKind.BY_LIST:
            lengths = [LONG_PLATFORM] * 3
        id = prefix + place_id(name)
        nodes = tuple(
            Node(id=f"{id}.{end}{line}", place=id, name=name, milepost=milepost + offset)
            for end, offset in (("W", 0), ("E", LONG_PLATFORM))
            for line in (("1", "2") if on_double_track else ("",))
        )
        yield _with_platforms(Place(id=id, kind=kind, nodes=nodes), lengths)


def _with_platforms(station: Place, lengths: Sequence[int]) -> Place:
    platforms = (
        Track(
            id=f"{station.id}.{number}",
            start=station.node(Direction.REVERSE, direction),
            end=station.node(Direction.FORWARD, direction),
            kind=TrackKind.PLATFORM,
            length=length,
            speed=_STATION_SPEED,
            reverse_speed=_STATION_SPEED,
            one_way=direction if station.kind is StationKind.BY_DIRECTION else None,
        )
        for number, (length, direction) in enumerate(zip(lengths, cycle(Direction)), start=1)
    )
    return replace(station, platforms=tuple(platforms))


def _gate(gate: LineGate, milepost: int) -> Place:
    id = place_id(gate.boundary)
    nodes = (
        Node(
            id=f"{id}.{track}",
            place=id,
            name=gate.boundary,
            milepost=milepost,
            gate=Gate(boundary=gate.boundary, track=track),
        )
        for track in dict.fromkeys(gate.tracks)
    )
    return Place(id=id, kind=StationKind.ANY, nodes=tuple(nodes))


def _section(random: Random, west: Place, east: Place, is_double: bool) -> tuple[Track, ...]:
    length = east.nodes[0].milepost - west.nodes[-1].milepost
    speed = random.choice(_LINE_SPEEDS)
    return tuple(
        Track(
            id=f"{west.id}-{east.id}" + (f".{number}" if is_double else ""),
            start=west.node(Direction.FORWARD, direction),
            end=east.node(Direction.REVERSE, direction),
            kind=TrackKind.MAIN,
            length=length,
            speed=speed,
            reverse_speed=speed,
            one_way=direction if is_double else None,
            blocks=max(1, round(length / (_SUBURBAN_BLOCK if is_double else _COUNTRY_BLOCK))),
        )
        for number, direction in enumerate(Direction if is_double else [Direction.FORWARD], start=1)
    )
