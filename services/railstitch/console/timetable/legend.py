"""The kinds of service that the train graph tells apart, each coloured by its place in the list."""

import re
from collections.abc import Mapping, Sequence
from colorsys import rgb_to_hsv

from railstitch.model.suburban.network import Network
from railstitch.model.suburban.publication import PublicRoute
from railstitch.model.suburban.services import Service

_MOST_GROUPS = 12
"""That a legend can show, and a reader tell apart."""
_HUES = (355, 215, 155, 35, 275, 190, 325)
"""In degrees, of the first line colours in theme.css."""
_CIRCLE = 360
_LEAST_SATURATION = 0.2


def groups_of(services: Sequence[Service], network: Network) -> dict[str, str]:
    """By route where there are routes, or else by pattern. Too many are only fast or stopping."""
    publication = network.publication

    def name(service: Service) -> str:
        trip = publication.trips.get(service.id)
        return service.pattern if trip is None else _name(publication.routes[trip.route])

    names = {service.id: name(service) for service in services}
    if len(set(names.values())) <= _MOST_GROUPS:
        return names
    is_fast = {id: not all(s.halts for s in each.stops) for id, each in network.patterns.items()}
    return {each.id: "Fast" if is_fast[each.pattern] else "Stopping" for each in services}


def legend_of(groups: Mapping[str, str], network: Network) -> list[str]:
    """The Red Line is drawn in the colour nearest to red. A place that is not used is blank."""
    hues = {_name(route): _hue(route.colour) for route in network.publication.routes.values()}
    legend = [""] * _MOST_GROUPS
    for name in sorted(set(groups.values()), key=lambda each: (hues.get(each) is None, each)):
        free = [place for place, taken in enumerate(legend) if not taken]
        legend[min(free, key=lambda place: _unlikeness(hues.get(name), place))] = name
    return legend


def _name(route: PublicRoute) -> str:
    return route.short_name or route.long_name or route.id


def _hue(colour: str) -> float | None:
    """A grey has none."""
    if not re.fullmatch("[0-9A-Fa-f]{6}", colour):
        return None
    hue, saturation, _ = rgb_to_hsv(*bytes.fromhex(colour))
    return hue * _CIRCLE if saturation >= _LEAST_SATURATION else None


def _unlikeness(hue: float | None, place: int) -> float:
    if hue is None or place >= len(_HUES):
        return _CIRCLE
    apart = abs(hue - _HUES[place])
    return min(apart, _CIRCLE - apart)
