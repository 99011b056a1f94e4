"""What building a timetable, and ordering its services, give back."""

from dataclasses import dataclass

from railstitch.model.outcome import Status
from railstitch.model.suburban.services import Timetable


@dataclass(frozen=True, kw_only=True)
class Clash:
    """Why a service has no place. As a string it is a sentence for a planner."""

    services: tuple[str, ...]
    places: tuple[str, ...]
    """The ids of the lines and stations where they are in each other's way."""
    time: int
    proven: bool
    """They cannot all run, even with no other service. If not, they are only those in the way."""
    smallest: bool
    """It is also proven that without any one of them the rest can."""
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, kw_only=True)
class Built:
    status: Status
    """`optimal` or `feasible` if all is done. If not, `infeasible` with a proof, or `unknown`."""
    timetable: Timetable
    """Checked. A service that has no place is still in it, without timings."""
    unplaced: tuple[str, ...]
    clashes: tuple[Clash, ...]
    deviation: int
    """Seconds between start and wanted start, summed over the services placed."""
    extra_dwell: int
    """Seconds of dwell above the least, likewise."""
    changed: tuple[str, ...]
    """The services that came with timings, and now have others or none."""
    rakes_dropped: bool
    """The input's rake links do not suit the new times, and must be made again."""
    seconds: float


@dataclass(frozen=True, kw_only=True)
class Passing:
    """A service on one line, or at one station."""

    service: str
    begin: int
    """When it enters the line, or arrives at the station."""
    end: int
    """When it reaches the line's end, or departs from the station."""
    platform: str | None = None
