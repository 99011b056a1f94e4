"""Territories and terminals, joined into a main line with branches."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from random import Random

from railstitch.model.area import Area, AreaKind
from railstitch.model.layout import Direction
from railstitch.synthetic.names import place_id, place_names
from railstitch.synthetic.site import Link, Site
from railstitch.synthetic.survey import TENTHS, Survey
from railstitch.synthetic.terminal import build_terminal
from railstitch.synthetic.territory import build_territory

_HIGHEST_FIRST_MILEPOST = 300


@dataclass(frozen=True)
class Network:
    sites: Mapping[str, Site]
    """The main line from west to east, then the branches."""
    links: tuple[Link, ...]

    def links_ahead(self, area: str, direction: Direction) -> list[Link]:
        return [link for link in self.links if link.beyond(direction.opposite) == area]


def build_network(
    random: Random,
    blank: Area,
    *,
    territories: int,
    branches: int,
    miles: tuple[int, int],
    through_tracks: int,
) -> Network:
    """`blank` holds what all areas have in common."""
    names = place_names(random)
    main_line = [f"T{number}" for number in range(1, 2 * territories)]
    branch_lines = [f"B{number}" for number in range(1, branches + 1)]
    terminals = {area: next(names) for area in main_line[1::2]}
    links = _main_links(main_line, terminals) + _branch_links(branch_lines, terminals)

    sites = {}
    for index, area in enumerate(main_line + branch_lines):
        west = [link for link in links if link.east == area]
        east = [link for link in links if link.west == area]
        milepost = random.randrange(_HIGHEST_FIRST_MILEPOST) * TENTHS
        if area in terminals:
            name = f"{terminals[area]} Terminal"
            sites[area] = build_terminal(
                random,
                replace(blank, id=area, name=name, kind=AreaKind.TERMINAL),
                Survey(milepost),
                terminals[area],
                through_tracks=through_tracks + any(link.branch for link in west + east),
                west=west,
                east=east,
            )
        else:
            name = f"{next(names)} {'Branch' if area in branch_lines else 'Subdivision'}"
            length = random.randint(*miles) * TENTHS
            falling = index % 4 == 2
            sites[area] = build_territory(
                random,
                replace(blank, id=area, name=name, kind=AreaKind.TERRITORY),
                Survey(milepost + length * falling, falling),
                names,
                length=length,
                west=next(iter(west), None),
                east=next(iter(east), None),
            )
    return Network(sites, tuple(links))


def _link(name: str, west: str, east: str, *, tracks: int = 1, branch: bool = False) -> Link:
    return Link(id=place_id(name), name=name, west=west, east=east, tracks=tracks, branch=branch)


def _main_links(main_line: list[str], terminals: Mapping[str, str]) -> list[Link]:
    """Every other terminal has double track at its east end."""
    links = []
    for number, (area, place) in enumerate(terminals.items()):
        west, east = main_line[2 * number], main_line[2 * number + 2]
        links.append(_link(f"West {place}", west, area))
        links.append(_link(f"East {place}", area, east, tracks=1 if number % 2 else 2))
    return links


def _branch_links(branch_lines: list[str], terminals: Mapping[str, str]) -> list[Link]:
    """Each terminal gets a branch at its east end before any gets one at its west end."""
    links = []
    junctions = list(terminals.items())
    for number, branch in enumerate(branch_lines):
        area, place = junctions[number % len(junctions)]
        if number < len(junctions):
            links.append(_link(f"{place} East Jct", area, branch, branch=True))
        else:
            links.append(_link(f"{place} West Jct", branch, area, branch=True))
    return links
