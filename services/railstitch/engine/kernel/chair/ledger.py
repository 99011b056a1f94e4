"""Everything that the chair reads and writes."""

from railstitch.engine.kernel.bundle import Bundle, bundle
from railstitch.engine.kernel.records import Index, Indices, Rows
from railstitch.engine.kernel.tables import Word

# Where a move has got to. The last three are how it ended.
SCOUTING = 1
ON_TRIAL = 2
KEPT = 0
NO_WAY = -1
DROPPED = -2

MOVES_IN_STOCK = 16
"""For each area."""


class Status:
    chance: int
    cost: int
    """Of the agreed plan."""
    best_cost: int
    temperature: float
    stamp: int
    """Goes up whenever a row needs a mark that no other has had."""
    crossings: int
    most_stages: int
    moves: int
    """How many were ever begun across areas."""
    kept: int
    cuts: int
    """Moves that an area found no way for, or whose times could not be kept."""
    on_trial: int
    """How many moves are."""
    is_improving: bool
    """The plan is whole, and moves are started as others end."""
    wants_delays: bool
    is_damaged: bool
    """A reply did not fit its request."""


class Manners:
    """How a train is to be routed."""

    ways: int
    """The most ways out that an area is to offer the next."""
    margin: int
    """How much more delay than the best way's another may have."""
    tolerance: int
    push_weight: int
    dither: int
    refuges: int
    """As in `engine.knots`."""


class Settings:
    """How moves are drawn. See `railstitch.engine.tuning`."""

    width: int
    trials_a_scout: float
    costly_area_share: float
    most_rounds: int
    deference: float
    ways: int
    margin: float
    inside_moves: float
    neutral_share: float
    retime_share: float
    tolerance: float
    push_weight: float
    dither_share: float
    dither: float


class Area:
    cost: int
    """In the agreed plan."""
    delay: int
    """The cost of the delay that arises in it, as last heard."""
    first_leg: Index
    legs: Index
    request_start: int
    request_end: int
    """What is written waits there until the area is called."""
    is_called: bool
    has_best: bool
    """It has been told that its part of the agreed plan is that of the best."""
    reply_at: int
    reply_end: int
    opened: int
    """The stamp of the last call on it."""
    changed: int
    """The stamp of the last trial that was kept in it."""
    stock: int
    """How many of its suggestions are waiting."""
    moves_asked: int
    attempts_asked: int
    attempts_owed: float
    """Inside moves that it is still to try."""


class Stage:
    """A leg as part of its journey. A journey's stages follow each other."""

    area: Index
    leg: Index
    first: Index
    """The stage that its journey starts with."""
    entry: Index
    exit: Index
    """The sides of crossings, or NONE. Crossing n has the sides 2n, which sends, and 2n + 1."""
    delay: int
    """As last heard."""


class Side:
    area: Index
    gate: Index


class View:
    """One side of a crossing, in the agreed plan or in a trial."""

    track: int
    time: int
    own: int
    """The earliest that its area alone allows."""
    floor: int
    """The earliest that its area was told the other side allows."""
    stamp: int
    """The trial that it belongs to. In any other, the agreed view holds."""
    is_due: bool
    """Its area must hear the floor, and answer, before the trial is settled."""
    is_aside: bool
    """The floor changes none of its area's times, so it can wait for the next message."""
    is_heard: bool
    """It was in the last reply."""


class Suggestion:
    after: int
    until: int
    count: int


class Move:
    """New routes for a few trains. Its number is its slot in the areas' journals."""

    phase: int
    after: int
    until: int
    closes_up: bool
    """Other trains take the room that the cut ones leave, before those are routed."""
    allowance: float
    """It is kept if it raises the cost by no more than this."""
    pick_count: int
    pick: int
    """Which of its trains is being routed, at which stage."""
    stage: int
    seeks_refuge: bool
    ways_start: int
    ways_end: int
    found_count: int
    shift_count: int
    stamp: int
    """Of its present trial."""
    state: int
    rise: int
    rounds_left: int
    is_fresh: bool
    """No area has heard of its present trial."""
    is_settled: bool
    touched_count: int
    begun_count: int
    called_count: int


class Stretch:
    """A train in a move: the stages between which it is routed again."""

    first: Index
    last: Index


class Found:
    """One stage of a new route."""

    area: Index
    entry: Index
    exit: Index
    """The sides of the crossings that are part of the route, or NONE."""
    is_change: bool
    path: int
    time: int
    """Of the entry."""


class Shift:
    """A first guess: the crossing comes so much later than in the agreed plan."""

    crossing: int
    ticks: int


class Part:
    """An area's part in a trial."""

    stamp: int
    cost: int


@bundle
class Ledger(Bundle):
    """From `manners` on, each move has an equal run of rows in each table."""

    status: Rows[Status]
    settings: Rows[Settings]
    areas: Rows[Area]
    stages: Rows[Stage]
    stage_of_leg: Indices
    sides: Rows[Side]
    agreed: Rows[View]
    requests: Rows[Word]
    suggestions: Rows[Suggestion]
    suggested: Indices
    """For each suggestion, the first stages of its journeys."""
    ways: Rows[Word]
    moves: Rows[Move]
    manners: Rows[Manners]
    picks: Rows[Stretch]
    offers: Indices
    """For each stage so far of the train being routed: where its ways out start."""
    found: Rows[Found]
    shifts: Rows[Shift]
    views: Rows[View]
    touched: Indices
    """The crossings of which it has views."""
    parts: Rows[Part]
    begun: Indices
    called: Indices
    """Areas."""
