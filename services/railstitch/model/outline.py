"""What an area and the orchestrator tell each other of their trains before planning.

Nothing here gives away a track layout.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from railstitch.model.area import AreaKind
from railstitch.model.trains import TrainClass


@dataclass(frozen=True, kw_only=True)
class LegOutline:
    """One leg, seen from outside its area."""

    train: str
    stage: int | None = None
    """Its place in the train's journey, from 0, where boundaries alone would not tell."""
    train_class: str | None = None
    """None where the input has its own cost terms."""
    enters_by: str | None
    leaves_by: str | None
    standing: bool = False
    """The train is on the area's tracks when the plan starts."""
    entry: int
    """The earliest time that it moves, or the desk's projection if it comes over a boundary."""
    least_time: int
    """The shortest time from entry to exit with nothing in the way, work and dwell included."""
    earliest_exit: int
    """It cannot leave sooner, however early it comes."""
    deadline: int | None = None
    """The latest entry at which the area's own cost terms, or its calls, charge nothing more."""
    rate: int = 0
    """What those terms charge for each second after that."""
    timed_calls: int = 0
    """How many of its calls have an arrival time, if it comes over a boundary."""
    formed_after: tuple[str, ...] = ()
    """The trains that must have come to its formation's track, or left it, before it can."""
    paces: Mapping[str, int] = field(default_factory=dict)
    """For each boundary track that it may enter by: the most seconds a kilometre that it may take
    until its tail is in. The area behind keeps its tracks blocked by this."""


@dataclass(frozen=True, kw_only=True)
class Outline:
    area: str
    kind: AreaKind
    cost_scale: int
    """So many of the area's whole-number costs make one unit of the objective."""
    legs: tuple[LegOutline, ...]
    has_own_planner: bool = False
    """Its desk keeps its own planner, which only the classic method can use."""


class Guide(NamedTuple):
    """Roughly what leaving an area later costs in the areas to come. It only steers the search."""

    due: int
    rate: int


@dataclass(frozen=True, kw_only=True)
class LegTerms:
    """What the rest of the corridor means for one leg."""

    due: int
    """The latest exit that costs the journey nothing."""
    delay_rate: int
    """The cost of each second after that. The area where the journey ends charges it for a train
    with a class; for the others it is a guide."""
    ranking: TrainClass | None = None
    """The class that prices the leg. None where the input has its own cost terms."""
    paces: Mapping[str, int] | None = None
    """The next area's `LegOutline.paces`: the train may leave only by these boundary tracks. None
    if nothing is known beyond: its tail then runs off at the speed of its last track."""
    timetable_ahead: Guide | None = None
    """For a train that has calls to make beyond this area."""

    @property
    def guide(self) -> Guide:
        return self.timetable_ahead or Guide(self.due, self.delay_rate)
