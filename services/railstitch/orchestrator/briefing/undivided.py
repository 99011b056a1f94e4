"""The briefing of a DISPLIB problem that was planned in one piece, with no orchestrator."""

from railstitch.area.account.displib import displib_account
from railstitch.area.briefing import delays
from railstitch.area.briefing.holds import holds_of
from railstitch.model.briefing import Briefing
from railstitch.model.displib import Displib
from railstitch.model.displib_part import Part, PartLeg
from railstitch.model.outcome import Outcome
from railstitch.orchestrator.briefing.logbook import Logbook

_AREA = "A1"


def undivided_briefing(problem: Displib, outcome: Outcome) -> Briefing:
    log = Logbook().entries(outcome)
    if outcome.plan is None:
        return Briefing(log=log)
    account = displib_account(_as_one_part(problem), outcome.plan.events, ())
    journeys = [[leg] for leg in account.legs]
    holds = holds_of(journeys)
    lost = delays.delays_of(journeys, holds, cost_scale=1)
    return Briefing(
        delays=lost,
        delay_by_train=delays.by_train(lost),
        delay_by_area=delays.by_area(lost, [_AREA]),
        holds=holds,
        log=log,
    )


def _as_one_part(problem: Displib) -> Part:
    legs = (
        PartLeg(
            train=train,
            stage=0,
            enters_by=None,
            leaves_by=None,
            projection=None,
            operations=operations,
            originals=tuple(range(len(operations))),
            entries={},
            exits={},
        )
        for train, operations in enumerate(problem.trains)
    )
    return Part(area=_AREA, legs=tuple(legs), objective=problem.objective)
