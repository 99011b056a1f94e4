"""A problem laid out in the kernel's tables, with no train placed yet."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from railstitch.engine.kernel import tables as kernel
from railstitch.engine.kernel.prospects import look_ahead
from railstitch.engine.kernel.records import Rows, columns, fill, indices, rows
from railstitch.engine.kernel.routes import HEADER, STEP_GAPS
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NO_LATEST, NONE, TICKS
from railstitch.engine.kernel.words import MOST_LEGS_A_MOVE
from railstitch.engine.link_packing import pack_links
from railstitch.engine.links import Links
from railstitch.engine.problem import Claim, Closure, Cost, Operation, Problem
from railstitch.engine.spans import merged_spans
from railstitch.engine.tuning import Tuning

_LEAST_LABELS = 50_000
_LABELS_AN_OPERATION = 200
_CHANGES_A_ROW = 16
_CHANGES_A_ROW_IN_A_TRIAL = 2
_LEAST_CHANGES = 5000
_ROUTES_A_ROUTING = 64
_ROUTES_A_TRIAL = 16
_RESERVES_FOR_A_MOVE = 2 * MOST_LEGS_A_MOVE


def pack(
    problem: Problem, links: Links, guides: Mapping[int, Cost], tuning: Tuning, slots: int
) -> Tables:
    """`guides` are costs on trains' exits that steer their routing but are not charged.

    After the problem's trains come three more: one for all closures and one for the dummies at
    each end of the queues.
    """
    groups = list(links.operations)
    groups += [tuple(_closed(problem.closures)), (Operation(0),), (Operation(0),)]
    operations = [operation for group in groups for operation in group]
    sizes = np.array([len(group) for group in groups])
    first_op = np.cumsum(sizes) - sizes
    train_of = np.repeat(np.arange(len(groups)), sizes)

    ops, prospects = _operations(operations, train_of)
    claims = _claims(operations, ops, len(problem.resources))
    trains = rows(kernel.Train, len(groups))
    fill(trains, first_op=first_op, end_op=first_op + sizes)
    fill(trains, first=NONE, head=NONE, rejoin=NONE, last=NONE, best_first=NONE)
    successors = _successors(operations, first_op[train_of], prospects, trains)
    _mark_priced(operations, successors, ops, prospects)
    hold_until = np.array([_hold_until(group) for group in groups])
    fill(trains, may_hold=hold_until > -FOREVER, hold_until=hold_until)
    for train, guide in guides.items():
        exits = first_op[train] + np.array(problem.trains[train].exits())
        columns(prospects)["rate"][exits] = guide.rate / TICKS
        columns(prospects)["deadline"][exits] = guide.threshold * TICKS

    most_claims = max(1, *(len(operation.claims) for operation in operations))
    labels = max(_LEAST_LABELS, _LABELS_AN_OPERATION * int(sizes.max()))
    status, settings = rows(kernel.Status, 1), rows(kernel.Tuning, 1)
    fill(status, trains=len(problem.trains), scratch=2 * most_claims, best_cost=FOREVER)
    fill(status, reach_back=_reach_back(claims, links))
    longest = HEADER + max(sum(STEP_GAPS + len(each.claims) for each in group) for group in groups)
    journal_slots, journal_size = _slots(slots, len(ops) + len(claims), longest)
    routes = _ROUTES_A_ROUTING + _ROUTES_A_TRIAL * (slots - 1)
    tables = Tables(
        status=status,
        tuning=settings,
        trains=trains,
        ops=ops,
        prospects=prospects,
        claims=claims,
        costs=_costs(operations, prospects),
        links=pack_links(links, trains, ops, prospects),
        successors=successors,
        journal=rows(kernel.Change, journal_size),
        pending=rows(kernel.Queued, len(ops)),
        labels=rows(kernel.Label, labels),
        gaps=indices((labels + 4) * most_claims),
        pushes=rows(kernel.Push, 2 * labels),
        open=rows(kernel.Queued, labels),
        found=indices(labels),
        routes=rows(kernel.Word, 1 << (routes * longest).bit_length()),
        picks=rows(kernel.Pick, MOST_LEGS_A_MOVE),
        slots=journal_slots,
        gate_marks=indices(2 * len(trains)),
    )
    look_ahead(tables)
    journeys = columns(prospects)["to_go"][first_op[: len(problem.trains)]] / TICKS
    tuning = tuning.for_journeys_of(float(np.median(journeys)) if len(journeys) else 0.0)
    fill(settings, **{name: getattr(tuning, name) for name in kernel.Tuning.__annotations__})
    return tables


def _slots(count: int, table_rows: int, longest: int) -> tuple[Rows[kernel.Slot], int]:
    """The journal's parts and its size. The first has room for changes to the whole plan."""
    reserve = 3 * longest
    trial = _LEAST_CHANGES + _CHANGES_A_ROW_IN_A_TRIAL * table_rows + reserve
    whole = _LEAST_CHANGES + _CHANGES_A_ROW * table_rows + _RESERVES_FOR_A_MOVE * reserve
    starts, ends = _spans([whole] + [trial] * (count - 1))
    slots = rows(kernel.Slot, count)
    fill(slots, start=starts, limit=ends - reserve)
    columns(slots)["limit"][0] = whole - _RESERVES_FOR_A_MOVE * reserve
    return slots, int(ends[-1])


def _spans(counts: Sequence[int], first: int = 0) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Where runs of these lengths start and end when laid end to end."""
    ends = first + np.cumsum(counts, dtype=np.int64)
    return ends - np.asarray(counts, np.int64), ends


def _hold_until(operations: Iterable[Operation]) -> int:
    """Up to when a later start can cost the train less."""
    until = -FOREVER
    for operation in operations:
        if operation.wait_rate:
            until = max(until, _ticks(operation.wait_until))
        if operation.costs:
            rate = 0
            for cost in sorted(operation.costs):
                if cost.early_rate or rate < 0:
                    until = max(until, _ticks(cost.threshold))
                rate += cost.rate
    return until


def _ticks(time: int | None) -> int:
    return FOREVER if time is None else min(time * TICKS, FOREVER)


def _closed(closures: Iterable[Closure]) -> Iterable[Operation]:
    """A fixed operation for each time that a resource is closed without a break."""
    for resource, start, end in merged_spans(closures):
        if end > start:
            claim = Claim(resource, end=end - start, from_start=True)
            yield Operation(0, earliest=start, latest=start, claims=(claim,))


def _operations(
    operations: Sequence[Operation], train_of: NDArray[np.int64]
) -> tuple[Rows[kernel.Op], Rows[kernel.Prospect]]:
    ops, prospects = rows(kernel.Op, len(operations)), rows(kernel.Prospect, len(operations))
    durations, successors, earliest, latest, _, _, wait_rates, charges, wait_until = zip(
        *operations, strict=True
    )
    earliest_ticks = np.array(earliest) * TICKS
    fill(ops, train=train_of, duration=np.array(durations) * TICKS, earliest=earliest_ticks)
    fill(ops, latest=[NO_LATEST if time is None else (time + 1) * TICKS - 1 for time in latest])
    fill(ops, is_exit=[not each for each in successors], cause=NONE, previous=NONE, next=NONE)
    columns(ops)["time"][-2:] = -FOREVER, FOREVER
    fill(prospects, own_earliest=earliest_ticks, charge=charges, wait_rate=wait_rates)
    fill(prospects, horizon=FOREVER, wait_until=FOREVER)
    if any(wait_rates):
        fill(prospects, wait_until=[_ticks(time) for time in wait_until])
    return ops, prospects


def _claims(
    operations: Sequence[Operation], ops: Rows[kernel.Op], resources: int
) -> Rows[kernel.Claim]:
    """Two dummies for each resource, joined to each other, and then the operations' claims."""
    counts = [len(operation.claims) for operation in operations]
    first, end = _spans(counts, 2 * resources)
    fill(ops, first_claim=first, end_claim=end)
    claims = rows(kernel.Claim, int(end[-1]))
    firsts, lasts = columns(claims)[0 : 2 * resources : 2], columns(claims)[1 : 2 * resources : 2]
    each = np.arange(resources)
    fill(firsts, op=len(ops) - 2, earlier=2 * each + 1, later=2 * each + 1)
    fill(lasts, op=len(ops) - 1, earlier=2 * each, later=2 * each + 1)
    for dummies in (firsts, lasts):
        fill(dummies, resource=each, from_start=True, queued=True)
    values = [value for operation in operations for claim in operation.claims for value in claim]
    resource, begin, offset, from_start = np.array(values, np.int64).reshape(-1, 4).T
    hands_over = (from_start == 0) & (offset == 0)
    real = columns(claims)[2 * resources :]
    fill(real, resource=resource, begin=begin * TICKS, end=offset * TICKS + hands_over)
    fill(real, from_start=from_start, op=np.repeat(np.arange(len(ops)), counts))
    fill(real, near=2 * resource + 1, later=2 * resource + 1)
    fill(claims, train=columns(ops)["train"][columns(claims)["op"]])
    return claims


def _successors(
    operations: Sequence[Operation],
    first_of_train: NDArray[np.int64],
    prospects: Rows[kernel.Prospect],
    trains: Rows[kernel.Train],
) -> NDArray[np.int32]:
    """Each operation's successors, and then each train's entries."""
    counts = [len(operation.successors) for operation in operations]
    first, end = _spans(counts)
    fill(prospects, first_successor=first, end_successor=end)
    successors = np.array([each for op in operations for each in op.successors], np.int64)
    successors += np.repeat(first_of_train, counts)
    entries = np.setdiff1d(np.arange(len(operations)), successors)
    for name, bound in (("first_entry", "first_op"), ("end_entry", "end_op")):
        columns(trains)[name] = len(successors) + np.searchsorted(entries, columns(trains)[bound])
    return np.concatenate([successors, entries]).astype(np.int32)


def _mark_priced(
    operations: Sequence[Operation],
    successors: NDArray[np.int32],
    ops: Rows[kernel.Op],
    prospects: Rows[kernel.Prospect],
) -> None:
    priced = columns(ops)["priced"]
    priced[:] = [bool(each.costs or each.charge or each.wait_rate) for each in operations]
    for waiting in columns(prospects)[columns(prospects)["wait_rate"] != 0]:
        priced[successors[waiting["first_successor"] : waiting["end_successor"]]] = True


def _costs(operations: Sequence[Operation], prospects: Rows[kernel.Prospect]) -> Rows[kernel.Cost]:
    first, end = _spans([len(operation.costs) for operation in operations])
    fill(prospects, first_cost=first, end_cost=end)
    costs = rows(kernel.Cost, int(end[-1]))
    columns(costs)[:] = [tuple(cost) for operation in operations for cost in operation.costs]
    return costs


def _reach_back(claims: Rows[kernel.Claim], links: Links) -> int:
    if links.longest:
        return FOREVER
    begins, ends = columns(claims)["begin"], columns(claims)["end"]
    by_claims = int(begins.max(initial=0)) - int(ends.min(initial=0))
    return max([by_claims, *((1 - link.lag) * TICKS for link in links.others)])
