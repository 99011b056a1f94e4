"""A day's plans, checked and priced from the corridor's folder and the logs alone."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from benchmarks.live.meets import Turns, meets_in, moved_meets, turns_of
from benchmarks.live.record import Record
from railstitch.area.live.judging import as_known
from railstitch.checks.corridor import check_corridor
from railstitch.model.corridor import Corridor
from railstitch.model.live import AreaPlan, LivePlan
from railstitch.model.units import HOUR, MINUTE
from railstitch.v1.stored_pb2 import StoredPlan
from railstitch.wire.stored import unpacked, whole_plan_from_wire

SHORT_NOTICE = 30 * MINUTE


@dataclass
class Judgement:
    plans: int = 0
    failed: int = 0
    faults: list[str] = field(default_factory=list)
    set_aside: set[tuple[str, str]] = field(default_factory=set)
    moved: int = 0
    """How often a meet was moved."""
    moved_late: int = 0
    """Those of them at short notice."""
    meets: int = 0
    trains: int = 0
    cost: float = 0
    """Of every train as it ran, or as the last plan has it if it is still running."""
    delay_hours: float = 0


def judge(corridor: Corridor, record: Record) -> Judgement:
    judgement, whole = Judgement(), None
    last, faults = None, []
    turns: Turns = {}
    for data in record.plans:
        plan = whole_plan_from_wire(unpacked(StoredPlan, data))
        known = as_known(corridor, record.events, plan)
        if last != (last := (known, plan.plan)):  # The same input would get the same verdict.
            faults = [str(each) for each in check_corridor(*last).faults]
            moved = moved_meets(turns, turns := turns_of(known.areas, plan.plan))
            judgement.moved += len(moved)
            judgement.moved_late += sum(time < plan.now + SHORT_NOTICE for time in moved)
            judgement.faults += (f"revision {plan.revision}: {each}" for each in faults)
        judgement.plans += 1
        judgement.failed += bool(faults)
        judgement.set_aside |= plan.set_aside
        whole = plan if whole is None else _with_ended(plan, whole)
    assert whole is not None
    _price(judgement, as_known(corridor, record.events, whole), whole)
    return judgement


def _with_ended(plan: LivePlan, before: LivePlan) -> LivePlan:
    """With the trains that have left the plan because they have run, not been cancelled."""
    movements = before.plan.movements
    running = {each.train for each in movements if each.passages[-1].leave > plan.now}
    ended = _trains(before.areas) - _trains(plan.areas) - running
    shares = tuple(
        replace(
            new,
            movements=(*new.movements, *(each for each in old.movements if each.train in ended)),
            excuses=tuple({*new.excuses, *old.excuses}),
        )
        for new, old in zip(plan.areas, before.areas, strict=True)
    )
    crossings = (*plan.crossings, *(each for each in before.crossings if each.train in ended))
    return replace(plan, areas=shares, crossings=crossings)


def _trains(shares: Iterable[AreaPlan]) -> set[str]:
    return {each.train for share in shares for each in share.movements}


def _price(judgement: Judgement, corridor: Corridor, whole: LivePlan) -> None:
    verdict = check_corridor(corridor, whole.plan)
    judgement.faults += (f"the day as it ran: {each}" for each in verdict.faults)
    judgement.cost, judgement.delay_hours = verdict.cost, sum(verdict.delays.values()) / HOUR
    judgement.trains = len(_trains(whole.areas))
    judgement.meets = meets_in(turns_of(corridor.areas, whole.plan))
