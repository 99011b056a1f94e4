"""A whole synthetic passenger line from a seed.

Its size is that of the largest line in Lamorgese and Mannino's "An exact decomposition approach for
the real-time train dispatching problem". As there, trains have fixed running times, and lateness
costs the same at every station.
"""

from collections.abc import Sequence
from datetime import datetime
from random import Random
from zoneinfo import ZoneInfo

from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Chart, Corridor
from railstitch.model.errors import InputError, Mistake
from railstitch.model.units import METRE, Units
from railstitch.synthetic.line.delays import with_random_delays
from railstitch.synthetic.line.layout import LONG_PLATFORM, LineGate, build_line
from railstitch.synthetic.line.services import CLASSES, ThroughTrain, own_requests, through_request
from railstitch.synthetic.line.timetabling import Timetable
from railstitch.synthetic.sizes import too_small

TIME_ZONE = "Europe/Oslo"
START = int(datetime(2026, 4, 14, 6, 0, tzinfo=ZoneInfo(TIME_ZONE)).timestamp())
KM, STATIONS, TRAINS, HOURS = 120, 16, 70, 12

_SEPARATION = 30
_LEAST_KM_BETWEEN_STATIONS = 4


def delayed_line(seed: int = 0) -> Corridor:
    """The packaged example: always the same line and timetable, with the seed's delays."""
    return with_random_delays(passenger_line(), seed)


def passenger_line(
    *,
    seed: int = 1,
    km: int = KM,
    stations: int = STATIONS,
    trains: int = TRAINS,
    hours: int = HOURS,
) -> Corridor:
    """A corridor of one area, in which every train can keep its timetable."""
    area = line_area(seed=seed, km=km, stations=stations, trains=trains, hours=hours)
    chart = Chart(
        name="Synthetic passenger line",
        time_zone=area.time_zone,
        units=area.units,
        areas=(area.id,),
        boundaries={},
        classes=CLASSES,
    )
    return Corridor(chart=chart, areas={area.id: area})


def line_area(
    *,
    seed: int,
    km: int = KM,
    stations: int = STATIONS,
    trains: int = TRAINS,
    hours: int = HOURS,
    id: str = "L",
    prefix: str = "",
    start: int = START,
    time_zone: str = TIME_ZONE,
    gate: LineGate | None = None,
    through: Sequence[ThroughTrain] = (),
) -> Area:
    """A line out from a city, as a territory.

    Its own `trains` set out within about `hours`, and are timetabled around the `through` trains,
    which use the `gate`. The `prefix` goes before the ids of its places and its own trains.
    """
    _check_request(km, stations, trains, hours, gate, through)
    random = Random(seed)
    line = build_line(random, km, stations, prefix, gate)
    requests = [through_request(random, line, each, gate.boundary) for each in through if gate]
    requests += own_requests(random, line, trains, start, hours, prefix)
    legs = map(Timetable(start, _SEPARATION).add, requests)
    tracks = [track for place in line.places for track in place.platforms]
    tracks += [track for section in line.sections for track in section]
    far_end = line.places[0 if line.places[-1].nodes[0].gate else -1]
    return Area(
        id=id,
        name=f"{far_end.nodes[0].name} Line",
        kind=AreaKind.TERRITORY,
        time_zone=time_zone,
        units=Units.METRIC,
        start=start,
        separation=_SEPARATION,
        nodes={node.id: node for place in line.places for node in place.nodes},
        tracks={track.id: track for track in tracks},
        legs=tuple(sorted(legs, key=lambda leg: leg.entry)),
        classes=CLASSES,
    )


def _check_request(
    km: int,
    stations: int,
    trains: int,
    hours: int,
    gate: LineGate | None,
    through: Sequence[ThroughTrain],
) -> None:
    bounds = (
        ("stations", stations, 2),
        (f"km for {stations} stations", km, _LEAST_KM_BETWEEN_STATIONS * (stations - 1)),
        ("trains", trains, 0 if through else 1),
        ("hours", hours, 1),
    )
    causes = too_small(bounds)
    causes += [
        f"train {each.train} fits no platform. Make it at most {LONG_PLATFORM // METRE} m long."
        for each in through
        if each.length > LONG_PLATFORM
    ]
    if through and gate is None:
        causes.append("through trains have no gate to use. Give one.")
    if causes:
        raise InputError(Mistake("synthetic line", cause) for cause in causes)
