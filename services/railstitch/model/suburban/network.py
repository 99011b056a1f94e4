"""Stations, the one-way lines between them, and the patterns that services run to."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from railstitch.model.suburban.publication import Publication


@dataclass(frozen=True, kw_only=True)
class Station:
    id: str
    name: str
    platforms: tuple[str, ...] = ()
    """Empty if they are not known, and then they set no limit."""
    platform_gap: int = 0
    """From one train leaving a platform to the next one reaching it."""
    stabling: int | None = None
    """How many rakes can be stabled here. None sets no limit."""
    turnaround: int = 0
    """The least time from a rake's arrival to its next departure."""
    push_in: int = 0
    """How long a rake keeps its platform after its last stop, before it is stabled."""
    pull_out: int = 0
    """How long before its departure a rake from stabling takes its platform."""
    position: tuple[float, float] | None = None
    """Latitude and longitude."""


@dataclass(frozen=True, kw_only=True)
class Line:
    """One track in one direction. Trains keep their order on it."""

    id: str
    origin: str
    destination: str
    run_time: int
    headway: int
    forks: tuple[str, ...] = ()
    """Other lines that begin on the same track: departures onto any two are a headway apart."""
    joins: tuple[str, ...] = ()
    """Other lines that end on the same track: arrivals from any two are a headway apart."""


@dataclass(frozen=True, kw_only=True)
class Stop:
    """A pattern at one station."""

    station: str
    line: str | None
    """The line that it leaves by. None at the last station."""
    least_dwell: int = 0
    most_dwell: int = 0
    halts: bool = True
    """False where it runs through, which differs from a stop of no time."""
    platforms: tuple[str, ...] = ()
    """Those that it may use, best first. Empty if any will do."""
    run_time: int | None = None
    """To the next station, where that differs from the line's."""


@dataclass(frozen=True, kw_only=True)
class Pattern:
    id: str
    stops: tuple[Stop, ...]
    rake_type: str = ""


@dataclass(frozen=True, kw_only=True)
class EmptyRun:
    """A way for a rake to go between two stations without passengers."""

    origin: str
    destination: str
    run_time: int


@dataclass(frozen=True, kw_only=True)
class Network:
    name: str
    time_zone: str
    stations: Mapping[str, Station]
    lines: Mapping[str, Line] = field(default_factory=dict)
    patterns: Mapping[str, Pattern] = field(default_factory=dict)
    empty_runs: tuple[EmptyRun, ...] = ()
    """Besides those over the lines."""
    publication: Publication = field(default_factory=Publication)
