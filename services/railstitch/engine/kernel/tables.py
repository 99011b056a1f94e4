"""Everything that the kernel reads and writes. Times are in ticks."""

from railstitch.engine.kernel.bundle import Bundle, bundle
from railstitch.engine.kernel.records import Index, Indices, Rows


class Op:
    """An operation: what retiming needs of it."""

    time: int
    earliest: int
    """Its own earliest start, or a later one that a neighbouring area asks for."""
    latest: int
    duration: int
    train: Index
    cause: Index
    """The operation that fixes its time, if it does not start at its earliest."""
    previous: Index
    next: Index
    first_claim: Index
    end_claim: Index
    used: bool
    is_exit: bool
    is_gate: bool
    """It starts as its train crosses a boundary."""
    priced: bool
    """Its time bears on the cost."""
    linked: bool
    """It has links, or a release waits for it."""
    rolls: bool
    """It may last no longer than its prospect's `longest`."""
    pulls: bool
    """It may follow one that rolls, and so has a need. See `rolling`."""
    pending: bool
    """It is in the heap of operations to retime."""


class Prospect:
    """An operation: what routing and pricing need of it.

    Starting it at time t, its train has at least `least_cost + rate * max(0, t - deadline)` still
    to pay after it, with t at most `horizon`. It finishes no sooner than `max(t + to_go, finish)`.
    """

    least_cost: float
    rate: float
    deadline: int
    horizon: int
    to_go: int
    finish: int
    own_earliest: int
    charge: int
    wait_rate: int
    wait_until: int
    paid: int
    longest: int
    need: int
    need_cause: Index
    release: Index
    """Another train's last operation, which waits for this one. See `railstitch.engine.links`."""
    release_lag: int
    first_successor: Index
    end_successor: Index
    first_cost: Index
    end_cost: Index
    first_link: Index
    end_link: Index
    last_label: Index
    labelled_in: Index
    """The routing that `last_label` belongs to."""
    track: Index
    """For an entry or exit over a boundary: which of its tracks."""
    is_refuge: bool
    """Other trains can get past one that stands here."""
    best_next: Index
    best_time: int
    agreed_time: int
    """In the plan that the areas have agreed, whatever is being tried; FOREVER if it is unused."""
    agreed_previous: Index
    moved_in: int
    """The last trial in which it was put somewhere new."""


class Claim:
    """A claim, and its place in its resource's queue. Every queue has a dummy at each end."""

    begin: int
    end: int
    op: Index
    train: Index
    earlier: Index
    later: Index
    near: Index
    """Where in the queue to start looking for a gap for it."""
    resource: Index
    from_start: bool
    queued: bool


class Cost:
    """In seconds, as in the problem."""

    threshold: int
    rate: int
    step: int
    early_rate: int


class Link:
    """Each link is listed under both of its operations."""

    first: Index
    second: Index
    lag: int


class Train:
    """A train's path runs from `first` to `head`.

    While a stretch of it is being routed again, it goes on from `rejoin`, at least `bridge` after
    the head's start, or from the time `bridge` on if there is no head.
    """

    first: Index
    head: Index
    rejoin: Index
    last: Index
    """The exit that it took last. It may have been taken out since."""
    bridge: int
    held: bool
    """Unfinished, it stays at its head for ever; otherwise it is hoped to leave at once."""
    standing: bool
    """Its entry is fixed in place, and is never taken out."""
    may_hold: bool
    """Starting later can cost it less."""
    enters: bool
    """It comes over a boundary."""
    leaves: bool
    moving: bool
    """Its path has been changed, and the change is not yet final."""
    changed: bool
    """Since the best plan was last kept."""
    family: Index
    """The same for all trains that are joined by links, or NONE."""
    rank: Index
    """It is above those of the trains that this one waits for."""
    best_first: Index
    first_op: Index
    end_op: Index
    first_entry: Index
    end_entry: Index
    hold_until: int
    """No start gains by being later than this."""
    cost: int
    least_cost: float
    rate: float
    """What a tick of delay is reckoned to cost it."""


class Change:
    """One entry of the journal: a row as it was."""

    kind: Index
    row: Index
    time: int
    earliest: int
    cause: Index
    previous: Index
    next: Index
    used: bool
    moving: bool


class Queued:
    """An entry of a heap."""

    key: float
    item: Index


class Label:
    """One way for the train being routed to start an operation."""

    time: int
    cost: float
    waiting: float
    """What of the cost is for starting at this time, rather than as soon as its parent allows."""
    promise: float
    """The cost so far and the least to come."""
    leave_by: int
    """Leaving later pushes `blocker`, here or, if the train may not wait here, further back."""
    leave_limit: int
    """It may not leave later."""
    blocker_time: int
    """When the blocker's operation starts."""
    blocker_rate: float
    """For a way in, whose blocker is in another area: what pushing it costs."""
    blocker: Index
    op: Index
    """NONE for a way in: a train that is ready to enter from `time` on."""
    parent: Index
    depth: Index
    origin: Index
    """Which of the ways in it comes from."""
    first_gap: Index
    """In `gaps`: for each of the operation's claims, the claim that it goes in front of."""
    gap_key: int
    last_push: Index
    rival: Index
    """The label made before it for the same operation."""
    has_sibling: bool
    """Later gaps for the same step are still to be tried."""
    beaten: bool


class Push:
    """How far a label's path pushes one train, and the push before that."""

    amount: int
    train: Index
    before: Index


class Word:
    value: int


class Status:
    """The kernel's scalars."""

    cost: int
    best_cost: int
    chance: int
    reach_back: int
    """The most by which an operation can start before one that it waits for."""
    trains: int
    """How many are the problem's own. Closures and dummies follow them."""
    mean_rate: float
    journal_start: int
    journal_size: int
    journal_limit: int
    """Beyond it there is room only for edits that cannot stop midway."""
    routes_end: int
    """How many words were ever written to `routes`."""
    trial: int
    """How many trials were ever begun."""
    reported: int
    """The journal's size when the present trial was taken up."""
    pending_size: int
    closed_up: int
    """The journal's size when what was stale was last marked."""
    failed_op: int
    """Where the last retiming failed."""
    routing: int
    label_count: int
    gap_count: int
    push_count: int
    open_size: int
    found_count: int
    furthest: int
    """The label of the last routing that got nearest to the end."""
    scratch: int
    """How much of `gaps` is scratch space."""
    tolerance: int
    """How far the train being routed may push another."""
    push_weight: float
    dither: float
    cost_limit: float
    margin: float
    """How much dearer than the first a further way to the goal may be."""
    label_limit: int


class Slot:
    """A part of the journal. A trial that is put aside waits there, ready to be redone."""

    start: int
    size: int
    closed_up: int
    limit: int


class Pick:
    """A train in the move being tried."""

    train: Index
    moment: int


class Tuning:
    """How moves are drawn. See `railstitch.engine.tuning`."""

    most_trains: int
    look_back: float
    look_ahead: float
    whole_path_share: float
    rejoin_share: float
    retime_share: float
    tolerance: float
    push_weight: float
    dither_share: float
    dither: float
    waiter_first_share: float
    neighbour_share: float
    costly_share: float
    partner_share: float
    loyalty: float
    neutral_share: float
    mendings: int
    mend_span: float


@bundle
class Tables(Bundle):
    status: Rows[Status]
    tuning: Rows[Tuning]
    trains: Rows[Train]
    ops: Rows[Op]
    prospects: Rows[Prospect]
    claims: Rows[Claim]
    costs: Rows[Cost]
    links: Rows[Link]
    successors: Indices
    """Also each train's entries."""
    journal: Rows[Change]
    pending: Rows[Queued]
    labels: Rows[Label]
    gaps: Indices
    pushes: Rows[Push]
    open: Rows[Queued]
    found: Indices
    routes: Rows[Word]
    """A ring of the paths that routing has found."""
    picks: Rows[Pick]
    slots: Rows[Slot]
    gate_marks: Indices
