"""What the orchestrator and an area tell each other to replan. None of it gives away a layout."""

from collections.abc import Iterable
from dataclasses import dataclass

from railstitch.model.live import Habits, average_rate
from railstitch.model.outline import LegTerms
from railstitch.model.trains import TrainClass


@dataclass(frozen=True, kw_only=True)
class GateTerms:
    """One end of a leg. With a time, it is passed no sooner, and as soon after as can be."""

    is_open: bool = False
    """Nobody plans the other side of the boundary in this run."""
    time: int | None = None
    track: str | None = None
    request_id: str = ""
    """Of the chief's pin that sets the time and track, if one does."""


@dataclass(frozen=True, kw_only=True)
class LiveLeg:
    """A leg that is in the plan."""

    leg: int
    terms: LegTerms
    entry: GateTerms
    exit: GateTerms
    is_new: bool = False
    """Whatever the last plan had for it is to be forgotten."""


@dataclass(frozen=True, kw_only=True)
class Brief:
    now: int | None
    """None for the first plan, which begins when the areas do."""
    frozen_until: int
    legs: tuple[LiveLeg, ...]
    set_aside: tuple[str, ...]
    rate: int
    """What a second's delay to an average train costs."""
    toll: int
    """What a change of plan must gain."""

    @classmethod
    def at(
        cls, now: int, habits: Habits, classes: Iterable[TrainClass], *, is_first: bool
    ) -> "Brief":
        """With no legs yet, and nothing set aside."""
        rate = average_rate(classes)
        return cls(
            now=None if is_first else now,
            frozen_until=now + habits.freeze,
            legs=(),
            set_aside=(),
            rate=rate,
            toll=rate * habits.steadiness,
        )


@dataclass(frozen=True, kw_only=True)
class Footing:
    """How the last plan fits what an area now knows."""

    lost: tuple[str, ...] = ()
    """Trains whose movements are no longer possible, as after a change of layout."""
    unfit: tuple[str, ...] = ()
    """Trains that cannot leave on any track that the next area offers. The rest is then empty."""
    doubtful: tuple[str, ...] = ()
    """The request ids of reports, and then of locks and holds, that it does not keep."""
    doubtful_pins: tuple[str, ...] = ()
    astray: tuple[str, ...] = ()
    """Trains that have not run as it has them."""
    rewind_to: int | None = None
    """It can be relied on only until then."""


@dataclass(frozen=True, kw_only=True)
class LegLeft:
    """A leg that has not ended by the time that is fixed."""

    leg: int
    is_standing: bool
    has_path: bool


@dataclass(frozen=True, kw_only=True)
class Rest:
    legs: tuple[LegLeft, ...]
    is_disturbed: bool
    """False if all that has happened since the last plan is that trains have kept to it."""


class StuckError(Exception):
    """This attempt at replanning has no plan. The words name no track."""
