"""An area's share of the plan, checked and priced from its movements alone."""

from collections.abc import Sequence
from typing import NamedTuple

from railstitch.checks.area import check_runs
from railstitch.checks.cost import charged_seconds, run_cost
from railstitch.checks.runs import Run
from railstitch.checks.verdict import Fault, Verdict, refuse_unsafe
from railstitch.model.answers import GateTime, Share
from railstitch.model.area import Area
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement, Plan


class Checked(NamedTuple):
    costs: list[int]
    """By leg."""
    gates: list[GateTime]
    notices: Sequence[Fault]


def checked_share(area: Area, terms: Sequence[LegTerms], movements: Sequence[Movement]) -> Share:
    costs, gates, _ = checked_legs(area, terms, movements)
    return Share(Plan(movements=tuple(movements)), sum(costs), tuple(gates))


def safe_runs(
    area: Area, terms: Sequence[LegTerms], movements: Sequence[Movement]
) -> tuple[Verdict, Sequence[Run]]:
    """Raises UnsafePlanError if the movements fail the area's share of the independent check."""
    onward = {leg.train: own.paces for leg, own in zip(area.legs, terms, strict=True) if own.paces}
    verdict, in_order = check_runs(area, movements, onward)
    refuse_unsafe(verdict.faults)
    return verdict, in_order


def checked_legs(area: Area, terms: Sequence[LegTerms], movements: Sequence[Movement]) -> Checked:
    verdict, in_order = safe_runs(area, terms, movements)
    runs = {run.leg.train: run for run in in_order}
    costs, gates = [], []
    for number, (leg, own) in enumerate(zip(area.legs, terms, strict=True)):
        run = runs[leg.train]
        costs.append(_cost(run, own))
        if gate := run.gate(run.first_node, leg.enters_by):
            gates.append(GateTime(2 * number, gate.track, run.enter))
        if gate := run.gate(run.last_node, leg.leaves_by):
            gates.append(GateTime(2 * number + 1, gate.track, run.leave))
    return Checked(costs, gates, verdict.notices)


def _cost(run: Run, terms: LegTerms) -> int:
    """As in the engine's problem: delay is charged only where the journey ends."""
    delay = charged_seconds(run.area, terms.due, run.leave) if run.leg.leaves_by is None else 0
    ranking = terms.ranking or run.area.ranking(run.leg)
    return terms.delay_rate * delay + run_cost(run, ranking).total
