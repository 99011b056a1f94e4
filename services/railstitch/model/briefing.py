"""What the chief dispatcher reads after a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from railstitch.model.account import Slowing
from railstitch.model.holds import Hold
from railstitch.model.plan import Crossing
from railstitch.model.punctuality import PlannedCall, Punctuality, punctuality_of
from railstitch.model.units import MINUTE

CREW_NOTICE = 90 * MINUTE
"""How long before a crew change the new crew is called, unless the reader says otherwise."""


@dataclass(frozen=True, kw_only=True)
class Lineup:
    boundary: str
    name: str
    crossings: tuple[Crossing, ...]


@dataclass(frozen=True, kw_only=True)
class Deviation:
    """When a train leaves an area, against the desks' projection."""

    train: str
    area: str
    projected: int
    planned: int

    @property
    def shift(self) -> int:
        return self.planned - self.projected

    @property
    def group(self) -> int:
        """1 if the plan is later than the projection, 2 if it is earlier, 0 if they agree."""
        return 1 if self.shift > 0 else 2 if self.shift < 0 else 0


@dataclass(frozen=True, kw_only=True)
class Shifts:
    """The sizes of one group's deviations."""

    trains: int = 0
    most: int = 0
    least: int = 0
    mean: int = 0


@dataclass(frozen=True, kw_only=True)
class TerminalSummary:
    """Dwell is the time that trains stand in the terminal, summed over them all."""

    area: str
    name: str
    trains: int
    iterations: int
    minimum_dwell: int
    final_dwell: int
    later: Shifts
    earlier: Shifts

    @property
    def slack_dwell(self) -> int:
        return self.final_dwell - self.minimum_dwell


@dataclass(frozen=True, kw_only=True)
class CrewCall:
    train: str
    area: str
    place: str
    track: str
    call: int
    on_duty: int
    """When the crew change begins."""
    departs: int
    """When the train moves off."""
    shift: int
    """How much later than the desk projected the train comes into the area."""


def call_time(on_duty: int, plan_start: int, notice: int = CREW_NOTICE) -> int:
    """A crew that is needed sooner than its notice is called at once."""
    return max(plan_start, on_duty - notice)


@dataclass(frozen=True, kw_only=True)
class Delay:
    """What one train loses in one area, or a sum of such. A name that is summed over is empty."""

    train: str = ""
    train_class: str = ""
    area: str = ""
    trains: int = 1
    seconds: int
    held: int
    """The part spent in holds. The rest is lost to slower routes, slow orders and extra stops."""
    delay_cost: int
    late_cost: int
    track_cost: int
    early_cost: int = 0
    call_cost: int = 0
    stop_cost: int = 0
    other_cost: int = 0
    """Paths, platform changes and relief crews."""

    @property
    def cost(self) -> int:
        return sum(getattr(self, name) for name in COSTS)


USUAL_COSTS = ("delay_cost", "late_cost", "track_cost")
FURTHER_COSTS = ("early_cost", "call_cost", "stop_cost", "other_cost")
COSTS = (*USUAL_COSTS, *FURTHER_COSTS)
"""The fields of a `Delay` that make its cost."""


def summed(
    delays: Sequence[Delay], *, train: str = "", train_class: str = "", area: str = ""
) -> Delay:
    return Delay(
        train=train,
        train_class=train_class,
        area=area,
        trains=len({each.train for each in delays}),
        seconds=sum(each.seconds for each in delays),
        held=sum(each.held for each in delays),
        **{name: sum(getattr(each, name) for each in delays) for name in COSTS},
    )


class Happening(StrEnum):
    PHASE = "phase"
    ROUND = "round"
    CUT = "cut"
    PLAN = "plan"
    END = "end"


@dataclass(frozen=True, kw_only=True)
class LogEntry:
    seconds: float
    round: int
    happening: Happening
    text: str


@dataclass(frozen=True, kw_only=True)
class Briefing:
    """Without a plan it has only its log."""

    time_zone: str | None = None
    """None for DISPLIB, whose times are plain seconds."""
    start: int = 0
    """When the earliest area's plan starts."""
    lineups: tuple[Lineup, ...] = ()
    deviations: tuple[Deviation, ...] = ()
    terminals: tuple[TerminalSummary, ...] = ()
    crew_calls: tuple[CrewCall, ...] = ()
    delays: tuple[Delay, ...] = ()
    """For each train in each area. Their costs add up to the objective."""
    delay_by_train: tuple[Delay, ...] = ()
    delay_by_class: tuple[Delay, ...] = ()
    delay_by_area: tuple[Delay, ...] = ()
    holds: tuple[Hold, ...] = ()
    log: tuple[LogEntry, ...] = ()
    calls: tuple[PlannedCall, ...] = ()
    """Train by train, along each journey."""
    slowings: tuple[Slowing, ...] = ()

    @property
    def punctuality(self) -> Punctuality | None:
        return punctuality_of(self.calls)
