"""A desk that is cut off plans its own area, around the crossings that were last agreed."""

import threading
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from railstitch.area.live.record import Record
from railstitch.area.live.replanning import Replanning
from railstitch.engine.solve import solve
from railstitch.model.live import OVERDUE, AreaPlan, Habits, NoPlanError
from railstitch.model.replanning import Brief, GateTerms, LiveLeg, StuckError


def plan_alone(
    record: Record,
    begin: Callable[[Brief], Replanning],
    retired: Collection[str],
    now: int,
    seconds: float,
    habits: Habits,
    stop: threading.Event | None,
) -> AreaPlan:
    classes = (terms.ranking for terms in record.terms if terms.ranking)
    brief = Brief.at(now, habits, classes, is_first=not record.paths)
    brief = replace(brief, legs=tuple(_legs(record, retired, now, habits)))
    replanning = begin(brief)
    try:
        if doubtful := replanning.footing.doubtful:
            try:
                return _planned(replanning, brief, seconds / 2, stop)
            except StuckError:
                replanning, seconds = begin(replace(brief, set_aside=doubtful)), seconds / 2
        return _planned(replanning, brief, seconds, stop)
    except StuckError as error:
        raise NoPlanError(f"no plan was found for {record.area.id}: {error}") from None


def _legs(record: Record, retired: Collection[str], now: int, habits: Habits) -> Iterator[LiveLeg]:
    for number, leg in enumerate(record.area.legs):
        is_due = leg.train not in retired and now - OVERDUE < leg.entry <= now + habits.horizon
        if number in record.paths or is_due:
            entry, exit = (_agreed(record, gate) for gate in (2 * number, 2 * number + 1))
            if entry.time is None and leg.enters_by is not None:
                entry = replace(entry, time=leg.entry)
            yield LiveLeg(leg=number, terms=record.terms[number], entry=entry, exit=exit)


def _agreed(record: Record, gate: int) -> GateTerms:
    if record.gate_step(gate) is None:
        return GateTerms(is_open=True)
    operation, time, _ = record.paths[gate // 2][-(gate % 2)]
    return GateTerms(is_open=True, time=time, track=record.gate_tracks(gate)[operation])


def _planned(
    replanning: Replanning, brief: Brief, seconds: float, stop: threading.Event | None
) -> AreaPlan:
    footing = replanning.footing
    until = brief.frozen_until if footing.rewind_to is None else footing.rewind_to
    replanning.fix(brief.now or 0, ())
    replanning.push({})
    replanning.fix(until, ())
    is_whole = all(leg.has_path for leg in replanning.cut(footing.astray, until).legs)
    last = replanning.last_plan() if is_whole else None
    problem = replanning.piece().problem
    result = solve(problem, time_limit=seconds, start_from=last, stop=stop)
    if result.schedule is None:
        trains = result.obstacle.trains if result.obstacle else ()
        names = ", ".join(problem.trains[each].name for each in trains)
        raise StuckError(f"it was stuck on {names}" if names else "time ran out")
    return replanning.conclude(result.schedule)[0]
