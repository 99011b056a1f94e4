"""A whole synthetic corridor from a seed."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from random import Random
from zoneinfo import ZoneInfo

from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Boundary, Chart, Corridor
from railstitch.model.errors import InputError, Mistake
from railstitch.model.units import MINUTE, Units
from railstitch.synthetic.fleet import CLASSES
from railstitch.synthetic.maintenance import draw_closure
from railstitch.synthetic.network import Network, build_network
from railstitch.synthetic.placing import Placer
from railstitch.synthetic.sizes import too_small
from railstitch.synthetic.timing import timed
from railstitch.synthetic.traffic import draw_journeys

_TIME_ZONE = "America/Chicago"
_START = datetime(2026, 4, 14, 14, 0, tzinfo=ZoneInfo(_TIME_ZONE))
_SEPARATION = 3 * MINUTE
_MOST_HOURS, _MOST_MILES = 1_000_000, 50_000
"""Beyond these a corridor's folder could not hold its dates and mileposts."""
_SHORTEST_TERRITORY = 10
_FEWEST_THROUGH_TRACKS = 2
_TERMINAL_CLOSURE_CHANCE = 0.5


def generate(
    *,
    seed: int,
    territories: int = 3,
    trains: int = 27,
    hours: int = 18,
    miles: tuple[int, int] = (80, 150),
    branches: int = 0,
    through_tracks: int = 3,
) -> Corridor:
    """Invent a North American freight corridor. It always has a plan.

    The main line has `territories`, each between `miles` long, with a terminal between each two.
    Each of the `branches` is one more territory that joins at a terminal, which then has one more
    than `through_tracks`. A third of the trains are on line at the start, as far as there is room,
    and the rest set out within `hours`. The same arguments give the same corridor.
    """
    _check_size(territories, trains, hours, miles, branches, through_tracks)
    random = Random(seed)
    network = build_network(
        random,
        _blank_area(),
        territories=territories,
        branches=branches,
        miles=miles,
        through_tracks=through_tracks,
    )
    placer = Placer(random, network)
    journeys = draw_journeys(random, network, placer, trains=trains, hours=hours)
    legs = defaultdict(list)
    for journey in timed(random, network, journeys, hours):
        for area, leg in journey.legs:
            legs[area].append(leg)

    areas = {}
    for id, site in network.sites.items():
        areas[id] = replace(site.area, legs=tuple(sorted(legs[id], key=lambda leg: leg.entry)))
        if site.area.kind is AreaKind.TERRITORY or random.random() < _TERMINAL_CLOSURE_CHANCE:
            closures = draw_closure(random, site.area, placer.reserved, hours)
            areas[id] = replace(areas[id], closures=closures)
    return Corridor(chart=_chart(network, seed), areas=areas)


def _check_size(
    territories: int,
    trains: int,
    hours: int,
    miles: tuple[int, int],
    branches: int,
    through_tracks: int,
) -> None:
    bounds = (
        ("territories", territories, 1),
        ("trains", trains, 1),
        ("hours", hours, 1),
        ("the least miles", miles[0], _SHORTEST_TERRITORY),
        ("the most miles", miles[1], miles[0]),
        ("branches", branches, 0),
        ("through tracks", through_tracks, _FEWEST_THROUGH_TRACKS),
    )
    causes = too_small(bounds)
    causes += (
        f"{name} must be at most {most:,}, not {size:,}."
        for name, size, most in (
            ("hours", hours, _MOST_HOURS),
            ("the most miles", miles[1], _MOST_MILES),
        )
        if size > most
    )
    room = 2 * max(territories - 1, 0)
    if branches > room:
        causes.append(
            f"there is room for {room} branches, one at each end of a terminal, not {branches}. "
            "Ask for more territories."
        )
    if causes:
        raise InputError(Mistake("synthetic corridor", cause) for cause in causes)


def _blank_area() -> Area:
    return Area(
        id="",
        name="",
        kind=AreaKind.TERRITORY,
        time_zone=_TIME_ZONE,
        units=Units.IMPERIAL,
        start=int(_START.timestamp()),
        separation=_SEPARATION,
        nodes={},
        tracks={},
        legs=(),
        classes=CLASSES,
    )


def _chart(network: Network, seed: int) -> Chart:
    return Chart(
        name=f"Synthetic freight corridor {seed}",
        time_zone=_TIME_ZONE,
        units=Units.IMPERIAL,
        areas=tuple(network.sites),
        boundaries={
            link.id: Boundary(id=link.id, name=link.name, areas=(link.west, link.east))
            for link in network.links
        },
        classes=CLASSES,
    )
