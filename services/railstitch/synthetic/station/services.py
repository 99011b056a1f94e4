"""The trains of one hour: 55 in the peak, of which 37 run all day."""

from typing import NamedTuple

from railstitch.synthetic.station.layout import ALDER, BIRCH, CEDAR, DAMSON, DEPOT, TUNNEL, YARD

LOCAL, REGIONAL, EXPRESS = "local", "regional", "express"
UNIT, DOUBLE = 110, 220
"""Lengths in metres."""


class Service(NamedTuple):
    """A stay at a platform that recurs at even intervals."""

    code: str
    train_class: str
    comes_from: tuple[str, ...]
    goes_to: tuple[str, ...]
    platforms: range
    each_hour: int = 1
    off_peak: int = 0
    """How many of each hour's also run outside the peak."""
    dwell: int = 2
    """Minutes from the last arrival to the first departure."""
    length: int = DOUBLE
    """At the platform. The parts of a coupling or a split share it."""
    formed: bool = False
    """The arriving trains end here, and others are made of them."""


_WESTBOUND, _EASTBOUND, _TERMINAL = range(2, 9), range(9, 14), range(14, 20)

SERVICES = (
    Service("A", LOCAL, (ALDER,), (ALDER,), range(1, 2), 1, 1, 12, UNIT, formed=True),
    Service("T", REGIONAL, (DAMSON,), (DAMSON,), _TERMINAL, 2, 2, 14, formed=True),
    Service("J", REGIONAL, (DAMSON, DEPOT), (DAMSON,), _TERMINAL, dwell=10, formed=True),
    Service("S", REGIONAL, (DAMSON,), (DAMSON, YARD), _TERMINAL, dwell=8, formed=True),
    Service("X", EXPRESS, (CEDAR,), (CEDAR,), range(11, 15), 2, 2, 8),
    Service("N", EXPRESS, (DEPOT,), (BIRCH,), _TERMINAL, 1, 1, 10),
    Service("CW", EXPRESS, (CEDAR,), (TUNNEL,), _WESTBOUND, 4, 3),
    Service("CE", EXPRESS, (TUNNEL,), (CEDAR,), _EASTBOUND, 4, 3),
    Service("RW", REGIONAL, (CEDAR,), (TUNNEL,), _WESTBOUND, 5, 4, 3),
    Service("RE", REGIONAL, (TUNNEL,), (CEDAR,), _EASTBOUND, 5, 4, 3),
    Service("BW", LOCAL, (BIRCH,), (TUNNEL,), _WESTBOUND, 6, 4, length=UNIT),
    Service("BE", LOCAL, (TUNNEL,), (BIRCH,), _EASTBOUND, 6, 4, length=UNIT),
    Service("DW", LOCAL, (DAMSON,), (TUNNEL,), _WESTBOUND, 4, 3),
    Service("DE", LOCAL, (TUNNEL,), (DAMSON,), _EASTBOUND, 4, 3),
    Service("PW", REGIONAL, (DEPOT,), (TUNNEL,), _EASTBOUND, dwell=4),
    Service("PE", REGIONAL, (TUNNEL,), (DEPOT,), _EASTBOUND, dwell=4),
)
