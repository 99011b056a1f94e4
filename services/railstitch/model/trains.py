"""Trains, as the corridor ranks them and as one area sees them."""

from dataclasses import dataclass
from enum import StrEnum

from railstitch.model.layout import Direction


@dataclass(frozen=True, kw_only=True)
class TrainClass:
    """How much a kind of train matters."""

    id: str
    name: str
    priority: int
    """1 goes first. It orders the first attempt at a plan; the costs decide in the end."""
    delay_cost: int
    """For each hour that a train ends its journey later than it could have running alone."""
    late_cost: int = 0
    """For each hour that it leaves an area after its want time there."""


class WorkKind(StrEnum):
    CREW_CHANGE = "crew_change"
    FUEL = "fuel"
    INSPECTION = "inspection"
    YARD_WORK = "yard_work"


@dataclass(frozen=True, kw_only=True)
class WorkEvent:
    """Work that a train must stop for, once, in one piece.

    A train's work events may come in any order and do not overlap. It has at most one of each
    kind in an area.
    """

    kind: WorkKind
    duration: int
    tracks: frozenset[str]


@dataclass(frozen=True, kw_only=True)
class Position:
    """Where a train is when the plan starts."""

    track: str
    """The track under its head."""
    to_go: int = 0
    """From its head to that track's far end."""
    behind: tuple[str, ...] = ()
    """The other tracks under it, nearest first. What these leave over is off the corridor."""


@dataclass(frozen=True, kw_only=True)
class Leg:
    """One train's way through one area."""

    train: str
    """Unique in the corridor, and the same in every area."""
    train_class: str
    length: int
    max_speed: float | None = None
    direction: Direction
    origins: frozenset[str] = frozenset()
    """The nodes where it may enter. Empty for a train with a position."""
    position: Position | None = None
    destinations: frozenset[str]
    """The nodes where it may leave."""
    enters_by: str | None = None
    """The boundary that it comes over, or None where its journey starts."""
    leaves_by: str | None = None
    """The boundary that it goes on over, or None where its journey ends."""
    entry: int
    """Where the journey starts, the earliest time that the train may move. Over a boundary it is
    the desk's projection, which binds only when the desk plans alone."""
    projected_exit: int | None = None
    """The desk's projection, for comparison only."""
    want: int | None = None
    """When it is wanted at its destination in this area."""
    min_dwell: int = 0
    """One of its stops lasts at least this long. Work may be done during that stop."""
    work: tuple[WorkEvent, ...] = ()
