"""Rake links: which rake runs which services, and where it goes empty."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from railstitch.model.outcome import Status
from railstitch.model.suburban.services import Timetable


@dataclass(frozen=True, kw_only=True)
class LinkRules:
    turnaround: int | None = None
    """Stands for every station's own."""
    empty_moves: bool = True
    closed_day: bool = False
    """The day repeats, so it must leave each station the rakes that it took from there."""


@dataclass(frozen=True, kw_only=True)
class EmptyMove:
    origin: str
    destination: str
    depart: int
    arrive: int


@dataclass(frozen=True, kw_only=True)
class Rake:
    """One rake's day."""

    id: str
    rake_type: str
    services: tuple[str, ...]
    begins: str
    ends: str
    """The stations where it is stabled before and after."""
    empty_moves: tuple[EmptyMove, ...] = ()
    next_day: str | None = None
    """In a closed day, the link that it goes on to."""


@dataclass(frozen=True, kw_only=True)
class Linking:
    status: Status
    timetable: Timetable
    """With its links, or as it was given if there are none."""
    fleet: int | None = None
    """In a closed day whose end overlaps its start, this may differ from the number of links."""
    lower_bound: int | None = None
    fleet_by_type: Mapping[str, int] = field(default_factory=dict)
    empty_running: int = 0
    """In seconds."""
    rakes: tuple[Rake, ...] = ()
    unplaced: tuple[str, ...] = ()
    """Services that have no times, and so no rake."""
    reasons: tuple[str, ...] = ()
    """Why there are no links."""
