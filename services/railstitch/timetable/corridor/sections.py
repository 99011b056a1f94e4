"""A line as one track, whose speed gives its run time and whose blocks give its headway."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from railstitch.model.suburban.geography import distance_between
from railstitch.model.suburban.network import Line, Network
from railstitch.model.units import HOUR, KILOMETRE, METRE, MINUTE

TRAIN_LENGTH = 200 * METRE
"""Every platform is as long."""
STATION_SPEED = 72.0

_IN_STATION = round(TRAIN_LENGTH * HOUR / (STATION_SPEED * KILOMETRE))
"""The seconds that it takes to run along a platform."""
_USUAL_SPEED, _SLOWEST, _FASTEST = 60, 10, 350
"""In km/h. Positions that give a speed beyond these are not believed."""
_USUAL_HEADWAY = 3 * MINUTE
_TENTHS = 10


class Section(NamedTuple):
    length: int
    speed: float
    blocks: int


def section_of(line: Line, runs: Sequence[tuple[int, int]], network: Network) -> Section:
    """`runs` are when each train enters the line and leaves it. The quickest sets its speed."""
    time = max(1, min(arrive - depart for depart, arrive in runs) - _IN_STATION)
    length = _length(line, time, network)
    speed = math.ceil(_TENTHS * length * HOUR / (time * KILOMETRE)) / _TENTHS
    gaps = (b - a for times in zip(*runs, strict=True) for a, b in pairwise(sorted(times)))
    headway = min([line.headway or _USUAL_HEADWAY, *gaps])
    clearing = max(_IN_STATION, time * TRAIN_LENGTH / length)
    blocks = math.ceil(time / max(1, headway - clearing))
    return Section(length, speed, min(blocks, length // TRAIN_LENGTH))


def entry_for(depart: int) -> int:
    """When a train that is not formed on its first platform must run onto it."""
    return depart - _IN_STATION


def _length(line: Line, time: int, network: Network) -> int:
    ends = (network.stations[each].position for each in (line.origin, line.destination))
    length = round(distance_between(*ends) or 0) * METRE - TRAIN_LENGTH
    if not _SLOWEST <= length * HOUR / (time * KILOMETRE) <= _FASTEST:
        length = _USUAL_SPEED * KILOMETRE * time // HOUR // METRE * METRE
    return max(length, TRAIN_LENGTH)
