"""An area's share of the plan, from movements that the engine did not make."""

from collections.abc import Sequence

from railstitch.area.source import UnsafePlanError
from railstitch.checks.area import check_area
from railstitch.checks.cost import charged_seconds, run_cost
from railstitch.checks.runs import Run, match
from railstitch.model.answers import GateTime, Share
from railstitch.model.area import Area
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement, Plan


def checked_share(area: Area, terms: Sequence[LegTerms], movements: Sequence[Movement]) -> Share:
    """Raises UnsafePlanError if the movements fail the area's share of the independent check."""
    onward = {leg.train: own.paces for leg, own in zip(area.legs, terms, strict=True) if own.paces}
    verdict = check_area(area, movements, onward=onward)
    if not verdict.ok:
        raise UnsafePlanError("\n".join(map(str, verdict.faults)))
    runs, _ = match({area.id: area}, movements)
    cost, gates = 0, []
    for number, (leg, own) in enumerate(zip(area.legs, terms, strict=True)):
        run = runs[leg.train, area.id]
        cost += _cost(run, own)
        if gate := run.gate(run.first_node, leg.enters_by):
            gates.append(GateTime(2 * number, gate.track, run.enter))
        if gate := run.gate(run.last_node, leg.leaves_by):
            gates.append(GateTime(2 * number + 1, gate.track, run.leave))
    return Share(Plan(movements=tuple(movements)), cost, tuple(gates))


def _cost(run: Run, terms: LegTerms) -> int:
    """As in the engine's problem: delay is charged only where the journey ends."""
    delay = charged_seconds(run.area, terms.due, run.leave) if run.leg.leaves_by is None else 0
    ranking = terms.ranking or run.area.ranking(run.leg)
    return terms.delay_rate * delay + run_cost(run, ranking).total
