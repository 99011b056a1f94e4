"""A plan: where every train is, and when."""

from collections.abc import Sequence
from dataclasses import dataclass

from railstitch.model.trains import WorkKind


@dataclass(frozen=True, kw_only=True)
class WorkDone:
    kind: WorkKind
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Passage:
    """A train's head going over one track: it runs to the far end, and may stand there.

    For a train that has a position or is formed on the track, and for one that has just reversed,
    the passage is over what remains of the track under its head, and `enter` is when it moves off.
    """

    track: str
    enter: int
    arrive: int
    leave: int
    work: tuple[WorkDone, ...] = ()
    stops: bool = False
    """It comes to a stand at the far end, even if it leaves in the same second."""
    speed_limit: float | None = None
    """That of a slow order, which it keeps to over the whole track."""


@dataclass(frozen=True, kw_only=True)
class Movement:
    """What one train does in one area."""

    train: str
    area: str
    passages: tuple[Passage, ...]


@dataclass(frozen=True, kw_only=True)
class Crossing:
    """A train's head at a boundary. A boundary's crossings in time order are its line-up."""

    train: str
    boundary: str
    track: str
    time: int
    from_area: str
    to_area: str


@dataclass(frozen=True, slots=True, order=True, kw_only=True)
class Event:
    """A DISPLIB operation starting. Sorted, events stand in the order that they happen."""

    time: int
    order: int = 0
    """Rank within the second."""
    train: int
    operation: int


def events_of(
    *, time: Sequence[int], order: Sequence[int], train: Sequence[int], operation: Sequence[int]
) -> tuple[Event, ...]:
    """Events from a column for each field: for a whole plan, far quicker than one at a time."""
    events = tuple([object.__new__(Event) for _ in time])
    columns = {"time": time, "order": order, "train": train, "operation": operation}
    for name, column in columns.items():
        fill = getattr(Event, name).__set__
        for event, value in zip(events, column, strict=True):
            fill(event, value)
    return events


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Movements for a railway input, or events, in order, for a DISPLIB one."""

    movements: tuple[Movement, ...] = ()
    events: tuple[Event, ...] = ()
    crossings: tuple[Crossing, ...] = ()
