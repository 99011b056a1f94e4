"""What passengers are told of a timetable, beyond its times. No planning step reads it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

LAST_BOARDING_RULE = 3
"""The highest value of `Halt.pickup` and `Halt.drop_off`."""


@dataclass(frozen=True, kw_only=True)
class Agency:
    id: str
    name: str
    url: str = ""
    language: str = ""
    phone: str = ""


@dataclass(frozen=True, kw_only=True)
class PublicRoute:
    """Services that passengers know by one name, such as the Red Line."""

    id: str
    agency: str
    mode: int
    """As GTFS numbers them: 0 is a tram, 1 a metro and 2 a railway."""
    short_name: str = ""
    long_name: str = ""
    colour: str = ""
    text_colour: str = ""


@dataclass(frozen=True, kw_only=True)
class BoardingPoint:
    """A place within a station that a feed names: one platform, or all those of a direction."""

    id: str
    station: str
    name: str
    platform: str | None = None
    position: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Halt:
    """How passengers meet a service at one of its halts."""

    point: str | None = None
    pickup: int = 0
    drop_off: int = 0
    """As GTFS numbers them: 0 is as usual, 1 never, and 2 and 3 on request."""
    is_estimate: bool = False
    """Its time is not one that the railway keeps to."""


@dataclass(frozen=True, kw_only=True)
class Trip:
    """How one service is announced."""

    route: str
    headsign: str = ""
    short_name: str = ""
    direction: int | None = None
    block: str | None = None
    """The rake link that it was published with."""
    boarding: int = 0
    alighting: int = 0
    """How long it is shown to stand at its first stop, and at its last."""
    halts: tuple[Halt, ...] = ()
    """One for each stop where its pattern halts, or none at all."""


@dataclass(frozen=True, kw_only=True)
class Publication:
    agencies: Mapping[str, Agency] = field(default_factory=dict)
    routes: Mapping[str, PublicRoute] = field(default_factory=dict)
    points: Mapping[str, BoardingPoint] = field(default_factory=dict)
    trips: Mapping[str, Trip] = field(default_factory=dict)
    """By service. One that has none is announced like another of its pattern."""
