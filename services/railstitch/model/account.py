"""An area's account of its own share of the final plan."""

from dataclasses import dataclass

from railstitch.model.holds import Cause
from railstitch.model.punctuality import PlannedCall

ROUNDING = 1
"""Seconds. A train that follows this closely on what was in its way has waited for it."""


@dataclass(frozen=True, kw_only=True)
class Blocker:
    """A train, a closure or a time that a train would have run into, had it come sooner."""

    cause: Cause
    train: str = ""
    area: str
    place: str = ""
    detail: str = ""
    margin: int
    """How much sooner the train could have come without running into it."""
    since: int = 0
    until: int = 0
    """With `since`: when the other train, or the closure, was at the place."""
    is_near: bool = True
    """It lay no further on than where the train could next have waited."""
    is_fixed: bool = False
    """No meet gets past it: it is no train, or one on the track where this one is to work."""


@dataclass(frozen=True, kw_only=True)
class WayAhead:
    """What lay in a train's way as it moved off, or as it came in over a boundary."""

    blockers: tuple[Blocker, ...] = ()
    runs_on: bool = False
    """It leaves the area without another hold."""


@dataclass(frozen=True, kw_only=True)
class Stand:
    """A train standing still: for its own duties, or else held."""

    place: str
    track: str
    start: int
    end: int
    duties: str = ""
    """Its work, dwell, call or layover, in words. Empty if it is held."""
    ahead: WayAhead = WayAhead()


@dataclass(frozen=True, kw_only=True)
class CrewChange:
    place: str
    track: str
    start: int
    departs: int


@dataclass(frozen=True, kw_only=True)
class Slowing:
    """A train keeping to a slow order over one track."""

    train: str
    area: str
    place: str
    reason: str = ""
    start: int
    seconds: int
    """How much longer the track takes it."""


@dataclass(frozen=True, kw_only=True)
class LegAccount:
    """Costs are whole numbers at the area's cost scale."""

    train: str
    train_class: str = ""
    area: str
    enter: int
    leave: int
    due: int
    """When it would leave if nothing had been in its way since its journey began."""
    horizon: int | None = None
    """The area's. That of a journey's last area ends the charge for its delay."""
    projected_entry: int | None = None
    projected_exit: int | None = None
    least_dwell: int = 0
    delay_rate: int = 0
    """For each second of the journey's delay."""
    delay_cost: int = 0
    """What the input's own cost terms charge here."""
    late_cost: int = 0
    track_cost: int = 0
    early_cost: int = 0
    call_cost: int = 0
    stop_cost: int = 0
    other_cost: int = 0
    way_in: WayAhead = WayAhead()
    stands: tuple[Stand, ...] = ()
    crew_changes: tuple[CrewChange, ...] = ()
    calls: tuple[PlannedCall, ...] = ()
    slowings: tuple[Slowing, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Account:
    name: str
    """The area's."""
    start: int = 0
    legs: tuple[LegAccount, ...]
    """In the order of its outline."""
