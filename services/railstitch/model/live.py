"""The plan of a corridor that is planned again and again as the day goes on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from railstitch.model.outline import LegOutline
from railstitch.model.plan import Crossing, Movement, Plan
from railstitch.model.trains import TrainClass
from railstitch.model.units import HOUR, MINUTE

OLDEST_REPORT = HOUR
"""A train is kept in the plan for so long after it has ended, as reports may still come."""

OVERDUE = 24 * HOUR
"""A train that should have set out so long ago, and is in no plan, is taken to have run."""

FURTHEST_AHEAD = 30 * 24 * HOUR
"""For any time that a change names."""

REPORT_TOLERANCE = 3 * MINUTE
"""A train that is reported less early than this is taken to be running to plan."""

LARGEST_PAGE = 1000
"""Of a list of events."""


@dataclass(frozen=True, kw_only=True)
class Habits:
    """How a live corridor is replanned. All are in seconds."""

    freeze: int = 5 * MINUTE
    """What is planned to begin within this time is only ever delayed, and only by events."""
    horizon: int = 12 * HOUR
    """A train joins the plan so long before it sets out."""
    steadiness: int = 3 * MINUTE
    """A change of plan must gain more than this much delay to an average train would cost."""


def average_rate(classes: Iterable[TrainClass]) -> int:
    """What a second's delay costs a train of an average class, more or less."""
    rates = [each.delay_cost or each.stop_cost or each.call_rate for each in classes]
    return max(1, sum(rates) // max(1, len(rates)))


class Excuse(NamedTuple):
    """A train was already on its way over a track when that was closed or slowed."""

    train: str
    track: str


@dataclass(frozen=True, kw_only=True)
class AreaPlan:
    """One area's share of a live plan: whole movements, with what has already been run."""

    area: str
    revision: int = 0
    """Of the live plan that it was made for."""
    heard: int = 0
    """The sequence of the area's last event that it takes into account."""
    movements: tuple[Movement, ...] = ()
    costs: Mapping[str, float] = field(default_factory=dict)
    """By train. Delay is charged in the area where a journey ends."""
    excuses: tuple[Excuse, ...] = ()
    notices: tuple[str, ...] = ()
    is_silent: bool = False
    """The area did not answer, so this is its last share and may be out of date."""
    legs: tuple[LegOutline, ...] = ()
    """Kept so that any orchestrator can plan around the area if it falls silent."""


@dataclass(frozen=True, kw_only=True)
class LivePlan:
    revision: int
    """It only rises."""
    now: int
    """The railway's time when it was made."""
    areas: tuple[AreaPlan, ...]
    crossings: tuple[Crossing, ...]
    """At the boundary of a silent area, as the area on the other side has them."""
    heard: int = 0
    """The sequence of the chiefs' last event that it takes into account."""
    notices: tuple[str, ...] = ()
    """What is not as it should be, such as a silent area or a train that is left out."""
    changed: Mapping[str, int] = field(default_factory=dict)
    """By train: the last revision that altered its tracks, or a time by a minute or more."""
    set_aside: frozenset[tuple[str, str]] = frozenset()
    """The area and the request id of each report or lock that no plan was found to keep."""
    retired: frozenset[str] = frozenset()
    """Trains that have ended and left the plan, for as long as some area still lists them."""
    retired_cost: float = 0.0
    """What all trains cost that have ever left the plan so."""

    @property
    def cost(self) -> float:
        return round(sum(cost for area in self.areas for cost in area.costs.values()), 2)

    @property
    def plan(self) -> Plan:
        movements = tuple(each for area in self.areas for each in area.movements)
        return Plan(movements=movements, crossings=self.crossings)

    def share(self, area: str) -> AreaPlan | None:
        return next((each for each in self.areas if each.area == area), None)


class NoPlanError(RuntimeError):
    """None was found in the time. The message says where the search was stuck."""
