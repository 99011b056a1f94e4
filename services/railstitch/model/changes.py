"""What desks and chiefs tell a live corridor, and the record that is kept of it."""

from dataclasses import dataclass
from typing import NamedTuple

from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.trains import Leg


@dataclass(frozen=True, kw_only=True)
class PositionReport:
    """The train's head entered the track at this time."""

    train: str
    track: str
    time: int


@dataclass(frozen=True, kw_only=True)
class DelayReport:
    """The train is so much later than the plan has it."""

    train: str
    seconds: int


@dataclass(frozen=True, kw_only=True)
class HoldTrain:
    """The train stands at the far end of a track until this time."""

    train: str
    until: int
    track: str | None = None
    """Asked for without one, it is held at the first place possible. In an effect, None is where
    it enters the area, or stands at the start."""
    since: int = 0
    """Only in an effect: when the move was planned for, as a train may pass a track twice."""


@dataclass(frozen=True, kw_only=True)
class AddTrain:
    """Asked for, the leg may name places for nodes, and leave out its boundaries."""

    leg: Leg


@dataclass(frozen=True, kw_only=True)
class CopyTrain:
    """An extra train that runs like another, with all its times moved along with the entry."""

    train: str
    like: str
    entry: int
    train_class: str | None = None


@dataclass(frozen=True, kw_only=True)
class CancelTrain:
    train: str


@dataclass(frozen=True, kw_only=True)
class LockTrack:
    """The train runs over the track."""

    train: str
    track: str


@dataclass(frozen=True, kw_only=True)
class LockMeet:
    """The train is on the track while the other goes by beside it."""

    train: str
    other: str
    track: str | None = None
    """Asked for without one, the meet is locked where the plan has it."""


@dataclass(frozen=True, kw_only=True)
class Lift:
    """Ends what an earlier request began, or takes back its report."""

    request_id: str


@dataclass(frozen=True, kw_only=True)
class SetPriority:
    """The train is ranked and priced as one of this class."""

    train: str
    train_class: str


@dataclass(frozen=True, kw_only=True)
class PinCrossing:
    """The train crosses no sooner than this time, and as soon after as it possibly can."""

    train: str
    boundary: str
    time: int
    track: str | None = None


AreaChange = (
    PositionReport
    | DelayReport
    | HoldTrain
    | AddTrain
    | CopyTrain
    | CancelTrain
    | Closure
    | SlowOrder
    | LockTrack
    | LockMeet
    | Lift
)
CorridorChange = SetPriority | PinCrossing | Lift
Change = AreaChange | CorridorChange


class Tried(NamedTuple):
    """One change of a what-if."""

    area: str
    """Empty for a change to the corridor."""
    change: Change


@dataclass(frozen=True, kw_only=True)
class Event:
    """A change that was accepted. An area's events, and the chiefs', each have their own log."""

    sequence: int
    """Its place in its log. It only rises."""
    request_id: str
    who: str
    at: int
    """The railway's time when it was accepted."""
    change: Change
    """As it was asked for."""
    effect: Change | None
    """The same in terms that hang on no plan, so that it means the same whenever it is read.
    None for a report that a newer one has overtaken."""
