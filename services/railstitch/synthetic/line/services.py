"""The trains that a line's operators ask for, before the timetable fits them together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from railstitch.model.layout import Direction, Track
from railstitch.model.timetable import Call
from railstitch.model.trains import Leg, TrainClass
from railstitch.model.units import HOUR, METRE, MINUTE
from railstitch.synthetic.line.layout import Line, Place, StationKind

_DWELL = 30
_LISTED_PLATFORMS = 2
_PEAKS = (0.06, 0.8)
"""When the morning and the evening peak begin, as shares of the day."""
_PEAK_LENGTH = 0.18


class Service(NamedTuple):
    id: str
    letter: str
    share: int
    """Of every 70 trains."""
    metres: int
    max_speed: float
    speed_factor: float
    """Lower for trains that brake and start often, or slowly."""
    reach: float
    """The share of the line's sections that it runs over, from the city."""
    stops_every: int | None
    """So many stations. None for a train that carries no passengers."""


SERVICES = (
    Service("express", "X", 10, 240, 160.0, 0.95, 1.0, 5),
    Service("regional", "R", 24, 160, 140.0, 0.85, 1.0, 1),
    Service("local", "L", 24, 110, 120.0, 0.8, 0.33, 1),
    Service("peak", "P", 8, 220, 140.0, 0.85, 0.55, 1),
    Service("freight", "F", 4, 550, 80.0, 0.8, 1.0, None),
)
"""By priority."""

CLASSES = {
    each.id: TrainClass(id=each.id, name=each.id.title(), priority=rank, delay_cost=0)
    for rank, each in enumerate(SERVICES, start=1)
}
"""Only lateness at stations costs anything, and the same for every train."""


@dataclass(frozen=True, kw_only=True)
class ThroughTrain:
    """A train that runs between the gate and the far end of the line, and stops everywhere."""

    train: str
    train_class: str
    length: int
    direction: Direction
    time: int
    """At the gate. The timetable comes as near to it as the other through trains allow."""
    max_speed: float | None = None


class Stage(NamedTuple):
    """A section, or a station's platforms that suit the train."""

    tracks: tuple[Track, ...]
    call: Call | None = None


class Request(NamedTuple):
    """The leg has no calls yet, and its entry is the time asked for."""

    leg: Leg
    stages: tuple[Stage, ...]


def own_requests(
    random: Random, line: Line, trains: int, start: int, hours: int, prefix: str
) -> Iterator[Request]:
    """By priority. Odd numbers run out from the city."""
    stations = [n for n, place in enumerate(line.places) if place.platforms]
    stations = stations if line.outward is Direction.FORWARD else stations[::-1]
    for service, count in zip(SERVICES, _shared_out(trains), strict=True):
        served = stations[: 1 + max(1, round(service.reach * (len(stations) - 1)))]
        every = service.stops_every
        stops = {*served[::every], served[-1]} if every else set()
        phases = random.random(), random.random()
        for number in range(count):
            turn, is_inward = divmod(number, 2)
            when = (turn + phases[is_inward]) / ((count + 1 - is_inward) // 2)
            if service.id == "peak":
                when = _PEAKS[not is_inward] + when * _PEAK_LENGTH
            leg = Leg(
                train=f"{prefix}{service.letter}{number + 1}",
                train_class=service.id,
                length=service.metres * METRE,
                max_speed=service.max_speed,
                speed_factor=service.speed_factor,
                direction=line.outward.opposite if is_inward else line.outward,
                destinations=frozenset(),
                entry=start + round(when * hours * HOUR / MINUTE) * MINUTE,
            )
            yield _request(random, line, leg, sorted(served), stops)


def through_request(random: Random, line: Line, train: ThroughTrain, boundary: str) -> Request:
    """The entry is the time at the gate, whichever way the train runs."""
    is_outward = train.direction is line.outward
    leg = Leg(
        train=train.train,
        train_class=train.train_class,
        length=train.length,
        max_speed=train.max_speed,
        direction=train.direction,
        destinations=frozenset(),
        enters_by=boundary if is_outward else None,
        leaves_by=None if is_outward else boundary,
        entry=train.time,
    )
    everywhere = range(len(line.places))
    return _request(random, line, leg, everywhere, set(everywhere))


def _shared_out(trains: int) -> list[int]:
    """How many trains each service gets: each next one goes where it is most lacking."""
    counts = dict.fromkeys(SERVICES, 0)
    for _ in range(trains):
        counts[max(SERVICES, key=lambda each: each.share / (2 * counts[each] + 1))] += 1
    return list(counts.values())


def _request(
    random: Random, line: Line, leg: Leg, places: Sequence[int], stops: set[int]
) -> Request:
    is_forward = leg.direction is Direction.FORWARD
    stages = []
    for number in places:
        if line.places[number].platforms:
            stages.append(_at_station(random, line.places[number], leg, number in stops))
        if number != places[-1]:
            stages.append(Stage((line.sections[number][0 if is_forward else -1],)))
    stages = stages if is_forward else stages[::-1]
    origin = stages[0].tracks[0].near_end(leg.direction)
    destination = stages[-1].tracks[0].far_end(leg.direction)
    leg = replace(leg, origins=frozenset({origin}), destinations=frozenset({destination}))
    return Request(leg, tuple(stages))


def _at_station(random: Random, station: Place, leg: Leg, stops: bool) -> Stage:
    """A stop lists platforms that the rules then bar. A timing point lists those that suit."""
    listed = station.platforms
    if station.kind is StationKind.BY_LIST:
        listed = tuple(random.sample(listed, random.randint(1, _LISTED_PLATFORMS)))
    suiting = tuple(
        track
        for track in listed
        if track.one_way in (None, leg.direction) and leg.length <= track.length
    )
    tracks = frozenset(track.id for track in (listed if stops else suiting))
    return Stage(suiting, Call(at=station.id, tracks=tracks, stop=_DWELL if stops else None))
