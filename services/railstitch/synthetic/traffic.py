"""The trains: where each one runs, and the work that it stops for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from railstitch.model.area import AreaKind
from railstitch.model.layout import Direction
from railstitch.model.trains import Leg, WorkEvent
from railstitch.model.units import MINUTE
from railstitch.synthetic.fleet import LOCAL, Service, draw_feet, draw_services, draw_work
from railstitch.synthetic.network import Network
from railstitch.synthetic.placing import Placer
from railstitch.synthetic.site import Link, Site
from railstitch.synthetic.survey import from_feet, from_mph

_ON_LINE_SHARE = 1 / 3
_BRANCH_TRAFFIC = 0.4
"""As a share of the main line's."""
_TRAINS_AN_HOUR = 1.0
"""What a single-track territory carries comfortably."""
_ENDING_CHANCE = (0.15, 0.6)
_MIN_DWELL = 15 * MINUTE
_FIRST_NUMBER = 100


@dataclass(frozen=True)
class Journey:
    service: Service
    legs: tuple[tuple[str, Leg], ...]
    """Each with its area, in the order that they are run."""


def draw_journeys(
    random: Random, network: Network, placer: Placer, *, trains: int, hours: int
) -> list[Journey]:
    """Journeys that have no times yet: every entry is the start of the plan."""
    ending = _ending_chance(network, trains, hours)
    journeys = []
    for number, service in enumerate(draw_services(random, trains)):
        direction = Direction.REVERSE if number % 2 else Direction.FORWARD
        length = from_feet(draw_feet(random, service))
        placing = None
        if number < round(trains * _ON_LINE_SHARE):
            placing = placer.place(service.train_class.id, length, direction)
        area = placing.area if placing else _draw_origin(random, network, direction, ending)
        first = Leg(
            train=f"{service.symbol}{_FIRST_NUMBER + number}",
            train_class=service.train_class.id,
            length=length,
            max_speed=from_mph(service.mph),
            direction=direction,
            position=placing.position if placing else None,
            origins=frozenset() if placing else network.sites[area].ends[direction.opposite],
            destinations=frozenset(),
            entry=network.sites[area].area.start,
        )
        links = _draw_route(random, network, area, direction, 1 if service is LOCAL else ending)
        legs = tuple(
            (site.area.id, _with_work(random, site, service, leg))
            for site, leg in _legs_along(network, area, first, links)
        )
        journeys.append(Journey(service, legs))
    return journeys


def _ending_chance(network: Network, trains: int, hours: int) -> float:
    """The chance that a journey ends at a terminal, where another starts in its place.

    The more trains there are, the shorter their journeys, so that the line can carry them.
    """
    terminals = sum(site.area.kind is AreaKind.TERMINAL for site in network.sites.values())
    overload = trains * (1 - _ON_LINE_SHARE) / (_TRAINS_AN_HOUR * hours) - 1
    least, most = _ENDING_CHANCE
    return min(max(overload / max(terminals, 1), least), most)


def _draw_origin(random: Random, network: Network, direction: Direction, ending: float) -> str:
    weights = {}
    for area, site in network.sites.items():
        if site.area.kind is AreaKind.TERMINAL:
            weights[area] = ending
        elif not network.links_ahead(area, direction.opposite):
            on_branch = any(link.branch for link in network.links_ahead(area, direction))
            weights[area] = _BRANCH_TRAFFIC if on_branch else 1
    return random.choices(list(weights), list(weights.values()))[0]


def _draw_route(
    random: Random, network: Network, area: str, direction: Direction, ending: float
) -> list[Link]:
    route: list[Link] = []
    while links := network.links_ahead(area, direction):
        in_terminal = network.sites[area].area.kind is AreaKind.TERMINAL
        if route and in_terminal and random.random() < ending:
            break
        route += random.choices(links, [_BRANCH_TRAFFIC if link.branch else 1 for link in links])
        area = route[-1].beyond(direction)
    return route


def _legs_along(
    network: Network, area: str, leg: Leg, route: Sequence[Link]
) -> list[tuple[Site, Leg]]:
    legs = []
    site = network.sites[area]
    for link in route:
        legs.append((site, replace(leg, destinations=site.gates(link), leaves_by=link.id)))
        site = network.sites[link.beyond(leg.direction)]
        leg = replace(leg, position=None, origins=site.gates(link), enters_by=link.id)
    return [*legs, (site, replace(leg, destinations=site.ends[leg.direction]))]


def _with_work(random: Random, site: Site, service: Service, leg: Leg) -> Leg:
    """A train that ends here goes straight into the yard; one already here works where it is."""
    if site.area.kind is not AreaKind.TERMINAL or leg.leaves_by is None:
        return leg
    work = tuple(
        WorkEvent(kind=kind, duration=duration, tracks=site.work_tracks[kind])
        for kind, duration in draw_work(random, service).items()
        if leg.position is None or leg.position.track in site.work_tracks[kind]
    )
    return replace(leg, work=work, min_dwell=0 if leg.position else _MIN_DWELL)
