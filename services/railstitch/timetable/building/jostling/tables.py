"""The sheet as arrays. Rows refer to each other by number, and `first` to `end` is a range.

The compiled kernel is renewed only when kernel.py changes, so touch that after any change here.
"""

from railstitch.engine.kernel.bundle import Bundle, bundle
from railstitch.engine.kernel.records import Index, Indices, Rows

MOST_POINTS = 128
"""A service that could be at more different times is tried on a coarser grid."""


class Train:
    """A service. Its stages are tried at the points of a grid: `base`, `base + step`, and so on."""

    first_stage: int
    end_stage: int
    first_rival: int
    end_rival: int
    first_berth: int
    end_berth: int
    base: int
    step: int
    wanted: int
    pinned: bool


class Progress:
    """A train's state, and what it was when the attempt began."""

    placed: bool
    cost: int
    was_placed: bool
    was_cost: int
    touched: bool
    suspect: bool
    """It may have a conflict."""


class Stage:
    time: int
    points: int
    """How many of the grid's it can reach."""
    slack: int
    """The most extra dwell before it, in steps."""
    wanted_dwell: int
    was_time: int


class Rival:
    train: Index
    first_separation: Index
    end_separation: Index
    weight: float


class Apart:
    """A separation."""

    stage: int
    other_stage: int
    ahead: int
    behind: int


class Berth:
    """A stand. `takes` and `frees` are offsets from the times of its two stages."""

    train: Index
    arriving: Index
    departing: Index
    takes: Index
    frees: Index
    first_choice: Index
    end_choice: Index
    first_sharer: Index
    end_sharer: Index
    platform: Index
    was_platform: Index


class Sharer:
    berth: Index
    weight: float


class Status:
    chance: int
    touched: int


class Point:
    score: float
    before: int
    """The point of the stage before, on the best way here."""


class Use:
    """How much others have used a platform by the time that it would be taken, and freed."""

    taken: float
    freed: float


@bundle
class Crowd(Bundle):
    trains: Rows[Train]
    progress: Rows[Progress]
    stages: Rows[Stage]
    rivals: Rows[Rival]
    separations: Rows[Apart]
    berths: Rows[Berth]
    choices: Indices
    sharers: Rows[Sharer]
    touched: Indices
    status: Rows[Status]
    points: Rows[Point]
    """`MOST_POINTS` for each stage of the train that is moving."""
    use: Rows[Use]
    """`MOST_POINTS` for each choice of the berth that is being priced."""
