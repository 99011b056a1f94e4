"""The fixed things of an area: nodes, tracks, and who may use them when."""

from dataclasses import dataclass
from enum import StrEnum


class Direction(StrEnum):
    """Which way a train runs over a track.

    A train keeps its direction through an area: forward, it leaves each node by a track that
    starts there; in reverse, by one that ends there.
    """

    FORWARD = "forward"
    REVERSE = "reverse"


class TrackKind(StrEnum):
    MAIN = "main"
    SIDING = "siding"
    CROSSOVER = "crossover"
    SWITCH = "switch"
    THROUGH = "through"


@dataclass(frozen=True, kw_only=True)
class Gate:
    """One track across a boundary. The areas on its two sides give it the same name."""

    boundary: str
    track: str


@dataclass(frozen=True, kw_only=True)
class Node:
    """A point where tracks meet or end. One train at a time may be over it."""

    id: str
    place: str
    """The control point or station that it belongs to; parallel tracks' nodes share one."""
    name: str
    """What to show for the place. Never a key: two places may have one name."""
    milepost: int
    """Millimetres along the area's own scale, for drawing only."""
    gate: Gate | None = None


@dataclass(frozen=True, kw_only=True)
class Track:
    """A piece of track that holds one train at a time."""

    id: str
    start: str
    end: str
    kind: TrackKind
    length: int
    speed: float
    reverse_speed: float
    one_way: Direction | None = None
    may_wait: bool = True
    """Whether a train may stop with its head at the far end."""
    cost: int = 0
    """Charged for each train that uses it."""

    def near_end(self, direction: Direction) -> str:
        return self.start if direction is Direction.FORWARD else self.end

    def far_end(self, direction: Direction) -> str:
        return self.end if direction is Direction.FORWARD else self.start


@dataclass(frozen=True, kw_only=True)
class Permission:
    """Bars a track to some trains, opens it to them, or sets their cost for it.

    A field left None matches everything. Of the rules that match, a train's beats a class's, and
    then one with a direction beats one without.
    """

    track: str
    train: str | None = None
    train_class: str | None = None
    direction: Direction | None = None
    allowed: bool = True
    cost: int | None = None
    """Replaces the track's own cost."""


@dataclass(frozen=True, kw_only=True)
class Closure:
    """A maintenance window: no part of a train is on the track from `start` until `end`."""

    track: str
    start: int
    end: int
    reason: str = ""
