"""Trains, as the corridor ranks them and as one area sees them."""

from dataclasses import dataclass, replace
from enum import StrEnum

from railstitch.model.layout import Direction
from railstitch.model.timetable import Call, Path
from railstitch.model.units import CENTS, MINUTE

USUAL_CALL_COSTS = ((MINUTE, 60 * CENTS), (3 * MINUTE, 180 * CENTS), (6 * MINUTE, 540 * CENTS))
"""After Lamorgese and Mannino: a minute is free, and then each costs 1, 3 and 9."""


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
    """For each hour that it leaves an area after its want time there, and the grace."""
    late_grace: int = 0
    early_cost: int = 0
    """For each hour that it leaves an area before its want time there, less the grace."""
    early_grace: int = 0
    stop_cost: int = 0
    """For each hour that it stands after its entry time, for any reason, at its origin too."""
    call_costs: tuple[tuple[int, int], ...] = USUAL_CALL_COSTS
    """For reaching a call late: from so many seconds on, so much an hour. Both only rise."""

    @property
    def call_rate(self) -> int:
        """Roughly what an hour's lateness at a call costs."""
        return sum(rate for _, rate in self.call_costs) // max(1, len(self.call_costs))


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
    speed_factor: float = 1.0
    """Its share of the speed of main tracks."""
    braking: int = 0
    """The seconds that it loses in coming to a stand."""
    starting: int = 0
    """The seconds that it loses in starting from one."""
    hazmat: bool = False
    """It carries dangerous goods, and so enters no siding."""
    tons_per_brake: float | None = None
    direction: Direction
    """Until a call reverses it."""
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
    crew_limit: int | None = None
    """By then it has reached the track of its crew change or, if it has none here, has left."""
    calls: tuple[Call, ...] = ()
    paths: tuple[Path, ...] = ()
    """If there are any, it takes one of them."""
    starts_on: str | None = None
    """The track where it is formed from other trains. Its origin is that track's near end, and it
    begins with its tail there."""
    ends_on: str | None = None
    """The track where other trains are formed from it. Its destination is that track's far end,
    which it does not pass."""

    @property
    def has_losses(self) -> bool:
        return bool(self.braking or self.starting)

    def heading(self, direction: Direction) -> "Leg":
        """The train as it runs before or after a reversal, for the rules that read a direction."""
        return self if direction is self.direction else replace(self, direction=direction)

    def direction_after(self, calls: int) -> Direction:
        """Once it has made so many calls, and reversed at those that say so."""
        turns = sum(call.reverses for call in self.calls[:calls])
        return self.direction.opposite if turns % 2 else self.direction
