"""The fixed things of an area: nodes, tracks, and who may use them when."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Direction(StrEnum):
    """Which way a train runs over a track.

    Forward, it leaves each node by a track that starts there; in reverse, by one that ends there.
    It changes direction only at a call that says so.
    """

    FORWARD = "forward"
    REVERSE = "reverse"

    @property
    def opposite(self) -> "Direction":
        return Direction.REVERSE if self is Direction.FORWARD else Direction.FORWARD


class TrackKind(StrEnum):
    MAIN = "main"
    SIDING = "siding"
    CROSSOVER = "crossover"
    SWITCH = "switch"
    THROUGH = "through"
    PLATFORM = "platform"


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


class Block(NamedTuple):
    """A part of a track, with its ends measured from where a train comes onto the track."""

    number: int
    """From 0 at the track's start, whichever way the train runs."""
    near: int
    far: int


@dataclass(frozen=True, kw_only=True)
class Track:
    """A piece of track. Each of its blocks holds one train at a time."""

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
    blocks: int = 1
    """Equal parts, in which trains can follow each other. None stops between them."""
    circuit: str | None = None
    """Tracks of one circuit, such as the legs of a switch, are held together. They have 1 block."""

    def blocks_along(self, direction: Direction) -> list[Block]:
        length, count = self.length, self.blocks
        blocks = [Block(n, length * n // count, length * (n + 1) // count) for n in range(count)]
        if direction is Direction.FORWARD:
            return blocks
        return [Block(n, length - far, length - near) for n, near, far in reversed(blocks)]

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
    hourly_cost: int = 0
    """For the time that the train's head is on the track, running or standing."""


@dataclass(frozen=True, kw_only=True)
class Closure:
    """A maintenance window: no part of a train is on the track from `start` until `end`."""

    track: str
    start: int
    end: int
    reason: str = ""
    excused: frozenset[str] = frozenset()
    """Only in a live plan: the trains that it was too late to stop."""


@dataclass(frozen=True, kw_only=True)
class SlowOrder:
    """A train whose head runs on the track at any moment of this time keeps to the speed on it."""

    track: str
    speed: float
    start: int
    end: int
    reason: str = ""
    excused: frozenset[str] = frozenset()
    """Only in a live plan: the trains that it was too late to stop."""
