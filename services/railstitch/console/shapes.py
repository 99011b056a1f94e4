"""The view: plain JSON, and all that a page knows of a plan. Times are seconds."""

from typing import NamedTuple, TypedDict

from railstitch.console.graph_shapes import Graph, Period


class Passing(TypedDict):
    time: int
    track: str


class LineupRow(TypedDict):
    train: str
    to_area: str
    planned: Passing | None
    alone: list[Passing]
    """As each of the line-up's two areas planned it alone. Empty unless they disagreed."""


class Lineup(TypedDict):
    id: str
    """The boundary's."""
    name: str
    areas: list[str]
    rows: list[LineupRow]


class Remark(TypedDict):
    """A cut, an obstacle, or something that the check found."""

    kind: str
    text: str
    trains: list[str]


class Figures(TypedDict):
    status: str
    method: str | None
    """None for a live plan, which no one run made."""
    cost: float | None
    lower_bound: float | None
    areas: int
    trains: int
    rounds: int
    cuts: int
    mismatches: int
    first_plan_seconds: float | None
    seconds: float | None


class ScoreRow(TypedDict):
    """The plan, or today's practice."""

    name: str
    cost: float | None
    """None if there is no safe plan, and `failure` then says why."""
    bands: list[int]
    """The trains on time, late and very late. Empty if no call has an arrival time."""
    failure: str


class AreaName(TypedDict):
    id: str
    name: str


class Use(NamedTuple):
    """A train has a track, from when it is taken for the head until the tail is clear."""

    train: str
    start: int
    end: int
    parts: list[tuple[str, int, int]]
    """When it stands ("stand"), is held ("hold") or works (the kind of work), in that order."""


class TrackView(TypedDict):
    id: str
    uses: list[Use]
    closures: list[tuple[int, int, str]]
    """Start, end and reason."""


class Site(TypedDict):
    """A terminal, station or loop: tracks side by side on which trains stand."""

    id: str
    name: str
    area: str
    terminal: bool
    tracks: list[TrackView]


class DelayRow(TypedDict):
    """What a train loses in one area or, if that is empty, in all."""

    train: str
    area: str
    seconds: int
    held: int | None
    cost: float | None


class Reports(TypedDict):
    """The briefing's tables. Rows have the fields of the model's classes, and some properties."""

    deviations: list[dict[str, object]]
    terminals: list[dict[str, object]]
    crew_calls: list[dict[str, object]]
    calls: list[dict[str, object]]
    holds: list[dict[str, object]]
    log: list[dict[str, object]]


class View(TypedDict):
    title: str
    now: int | None
    """The railway's time, for a live plan."""
    time_zone: str | None
    periods: list[Period]
    """Empty without a time zone: times then count from 0:00."""
    figures: Figures
    scores: list[ScoreRow]
    """This plan, and then today's practice if it was tried. Empty without a timetable."""
    graph: Graph | None
    """None without a plan."""
    areas: list[AreaName]
    sites: list[Site]
    delays: list[DelayRow]
    reports: Reports
    lineups: list[Lineup]
    cuts: list[Remark]
    obstacles: list[Remark]
    faults: list[Remark]
    notices: list[Remark]
