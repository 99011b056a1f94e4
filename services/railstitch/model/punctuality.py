"""How a plan keeps the timetable."""

from collections.abc import Iterable
from dataclasses import dataclass

from railstitch.model.units import MINUTE

LATE_FROM, VERY_LATE_AFTER = 3 * MINUTE, 6 * MINUTE
"""The bands of Lamorgese and Mannino."""


@dataclass(frozen=True, kw_only=True)
class PlannedCall:
    """A call as the timetable has it, and as the plan makes it."""

    train: str
    area: str
    place: str
    timetabled_arrival: int | None = None
    arrival: int
    timetabled_departure: int | None = None
    departure: int
    platform: str
    published_platform: str = ""
    stop: int = 0
    """The least time that the train must stand."""
    wait: int = 0
    """How much longer it stands for its departure time."""

    @property
    def lateness(self) -> int | None:
        """On arrival. 0 for a train that is early, and None if the timetable gives no time."""
        due = self.timetabled_arrival
        return None if due is None else max(0, self.arrival - due)

    @property
    def changes_platform(self) -> bool:
        return self.published_platform not in ("", self.platform)


@dataclass(frozen=True, kw_only=True)
class Punctuality:
    """Numbers of trains, by how late each is at its last call that has an arrival time."""

    on_time: int
    """Less than 3 minutes late."""
    late: int
    """From 3 to 6 minutes."""
    very_late: int
    """More than 6 minutes."""

    @property
    def bands(self) -> tuple[int, int, int]:
        return self.on_time, self.late, self.very_late

    @property
    def trains(self) -> int:
        return sum(self.bands)


def punctuality_of(calls: Iterable[PlannedCall]) -> Punctuality | None:
    """None if no call has an arrival time."""
    in_order = sorted(calls, key=lambda call: call.arrival)
    last = {call.train: call.lateness for call in in_order if call.lateness is not None}
    if not last:
        return None
    return Punctuality(
        on_time=sum(seconds < LATE_FROM for seconds in last.values()),
        late=sum(LATE_FROM <= seconds <= VERY_LATE_AFTER for seconds in last.values()),
        very_late=sum(seconds > VERY_LATE_AFTER for seconds in last.values()),
    )


@dataclass(frozen=True, kw_only=True)
class Score:
    """What a plan that has passed the check achieves."""

    cost: float
    punctuality: Punctuality | None


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A plan beside today's practice."""

    plan: Score
    practice: Score | None
    failure: str = ""
    """Why today's practice has no score. It goes on from "It finds no safe plan:"."""
