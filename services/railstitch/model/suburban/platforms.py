"""Platform allocations, and what stands in their way."""

from dataclasses import dataclass

from railstitch.model.outcome import Status
from railstitch.model.suburban.services import Timetable


@dataclass(frozen=True, kw_only=True)
class Occupation:
    """One bar of a platform chart."""

    station: str
    platform: str | None
    """None for a rake that is stabled between two services."""
    start: int
    end: int
    services: tuple[str, ...]
    """Two where a rake turns: the one that it ends, and the one that it begins."""


@dataclass(frozen=True, kw_only=True)
class PlatformClash:
    """These services cannot all have a platform, whatever the others do."""

    station: str
    services: tuple[str, ...]
    start: int
    end: int
    smallest: bool
    """It is proven that no clash at the station has fewer trains. A rake that turns is one."""
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, kw_only=True)
class Allocation:
    status: Status
    timetable: Timetable
    """With new platforms at every station that has an allocation."""
    cost: int = 0
    """At those stations: 0 for each first choice, 1 for each second, and so on."""
    clashes: tuple[PlatformClash, ...] = ()
    """One for each station that has no allocation."""
    undecided: tuple[str, ...] = ()
    """Stations at which time ran out before either was found."""
