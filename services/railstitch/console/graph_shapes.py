"""The train graph as plain JSON: all that its drawing code knows of a plan.

Times are seconds. `y` runs down the graph, in a unit that means nothing outside it.
"""

from typing import Literal, NotRequired, TypedDict

Line = list[tuple[int, float]]
"""Points of (time, y)."""


class Period(TypedDict):
    """A stretch of time with one UTC offset. It lasts until the next."""

    start: int
    offset: int
    name: str


class Band(TypedDict):
    """An area, or one line of a DISPLIB network."""

    id: str
    name: str
    terminal: bool
    top: float
    bottom: float


class Place(TypedDict):
    y: float
    name: str
    milepost: str
    kind: Literal["boundary", "end", "track", "passing", "signal"]
    """In falling order of their claim to a label."""


class TrackSpan(TypedDict):
    id: str
    area: str
    top: float
    bottom: float


class ClosureBox(TypedDict):
    area: str
    start: int
    end: int
    top: float
    bottom: float
    track: str
    reason: str


class SlowBox(ClosureBox):
    speed: str
    """With its unit."""


class Work(TypedDict):
    kind: str
    start: int
    end: int


class Call(TypedDict):
    """A train at a place, whether it stops or not."""

    area: str
    place: str
    track: str
    y: float
    arrive: int
    leave: int
    held: int
    """The seconds of the stop that neither work, dwell nor timetable asks for."""
    work: list[Work]
    notes: list[str]
    """What the timetable or a formation has to do with it."""


class TrainView(TypedDict):
    id: str
    group: int
    """Its index in the legend."""
    delay: NotRequired[int]
    """A service in a timetable has none."""
    lines: list[Line]
    """A new one begins where the train goes on in another part of the graph."""
    calls: list[Call]
    """If the first begins before the first line, the train waits off the railway to start."""
    route: list[int]
    """By turns, when it enters a track, in seconds after the last such time or else after 0, and
    that track's index in the graph."""
    projected: list[Line]
    """What each desk projects, and the timetable asks."""
    alone: list[Line]
    """What each desk planned alone."""


class HoldView(TypedDict):
    train: str
    start: int
    end: int
    is_meet: bool
    """It waits for a train to meet or to pass it."""
    other: str
    """The train that it waits for, if any."""
    why: str
    """Goes on from "It waits"."""
    text: str
    because: int | None
    """The index of the hold that kept the other train."""


class Side(TypedDict):
    """One desk's own plan for a crossing."""

    area: str
    time: int
    track: str
    y: float


class MismatchView(TypedDict):
    train: str
    boundary: str
    sent: Side
    expected: Side


class Graph(TypedDict):
    height: float
    whole: NotRequired[str]
    """What to call all the bands together, if they are not a corridor."""
    bands: list[Band]
    places: list[Place]
    passing: list[tuple[float, float]]
    """The stretches with more than one track."""
    tracks: list[TrackSpan]
    closures: list[ClosureBox]
    slow_orders: list[SlowBox]
    groups: list[str]
    trains: list[TrainView]
    holds: list[HoldView]
    mismatches: list[MismatchView]
