"""Planning one area by itself, as its desk would."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

from railstitch.area.displib.problem import to_plan, to_problem
from railstitch.area.outcomes import Reporter, outcome_of, solve_and_report
from railstitch.area.source import Source
from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import refuse_unsafe
from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Cost, Problem, Schedule, Train
from railstitch.model.displib import Displib
from railstitch.model.outcome import Options, Outcome, Progress
from railstitch.model.outline import LegOutline, LegTerms
from railstitch.model.plan import Plan


def plan_alone(
    source: Source,
    options: Options,
    report: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Outcome:
    """The desk's own plan, from its projections of when trains will come."""
    outline, terms = source.outline(), source.own_terms()
    reporter = Reporter(report, outline.cost_scale)
    problem = as_projected(source.piece(terms), outline.legs, terms)
    result = solve_and_report(problem, options, reporter, stop)
    plan = None if result.schedule is None else source.plan(terms, result.schedule)
    return outcome_of(result, problem, plan, options, reporter, outline)


def plan_displib(
    problem: Displib,
    options: Options,
    report: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Outcome:
    reporter = Reporter(report, cost_scale=1)
    converted = to_problem(problem)
    result = solve_and_report(converted, options, reporter, stop)
    plan = None if result.schedule is None else _checked(problem, result.schedule)
    return outcome_of(result, converted, plan, options, reporter)


def _checked(problem: Displib, schedule: Schedule) -> Plan:
    plan = to_plan(schedule)
    verdict = check_displib(problem, plan)
    refuse_unsafe(verdict.faults)
    return plan


def as_projected(piece: Piece, legs: Sequence[LegOutline], terms: Sequence[LegTerms]) -> Problem:
    """Trains come no sooner than the desk projects, and pay for leaving later than they are due."""
    trains = []
    for train, gates, leg, own in zip(piece.problem.trains, piece.gates, legs, terms, strict=True):
        operations = list(train.operations)
        for index in gates.entries:
            earliest = max(operations[index].earliest, leg.entry)
            operations[index] = operations[index]._replace(earliest=earliest)
        for index in gates.exits:
            costs = (*operations[index].costs, Cost(*own.guide))
            operations[index] = operations[index]._replace(costs=costs)
        trains.append(Train(train.name, tuple(operations)))
    return replace(piece.problem, trains=tuple(trains))
