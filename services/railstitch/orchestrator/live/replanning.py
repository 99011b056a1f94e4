"""One replanning of a live corridor, from its last plan to the next."""

import secrets
import threading
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from railstitch.model.area import AreaKind
from railstitch.model.changes import AreaChange, Event
from railstitch.model.corridor import Chart
from railstitch.model.live import AreaPlan, Habits, LivePlan, NoPlanError
from railstitch.model.outline import Outline
from railstitch.model.replanning import Brief
from railstitch.model.run_number import run_number
from railstitch.model.units import COST_SCALE
from railstitch.orchestrator.link import Send
from railstitch.orchestrator.live.assembling import Assembly
from railstitch.orchestrator.live.attempts import Attempts
from railstitch.orchestrator.live.link import ReplanLink
from railstitch.orchestrator.live.resuming import Effort
from railstitch.orchestrator.live.roster import Roster
from railstitch.orchestrator.run import together

_FIRST_PLAN_SECONDS = 60.0
_MENDING_SECONDS = 1.6
_OPENING_SECONDS = 2.0
"""More search for the first plan, which has nothing to go on from."""


async def replan(
    chart: Chart,
    send: Send,
    base: LivePlan | None,
    *,
    revision: int,
    now: int,
    habits: Habits,
    orders: Sequence[Event] = (),
    heard: int = 0,
    silent: Collection[str] = (),
    trial: Mapping[str, Sequence[AreaChange]] = MappingProxyType({}),
    refine_seconds: float = 0,
    stop: threading.Event | None = None,
    may_improve: bool = True,
) -> LivePlan:
    """Raises NoPlanError, or InputError if an area refuses a change of the trial.

    `heard` is the chiefs' last event, which may have lifted an order and so not be among them.
    Without `may_improve`, the last plan is only made to fit what has happened.
    """
    number = run_number()
    shares = [(base and base.share(area)) or AreaPlan(area=area) for area in chart.areas]
    links = {n: ReplanLink(a, send, number) for n, a in enumerate(chart.areas) if a not in silent}
    if not links or (base is None and silent):
        raise NoPlanError(f"there is no answer from {', '.join(sorted(silent))}")
    surveys = await together(
        link.survey(now, shares[area], trial.get(link.area, ())) for area, link in links.items()
    )
    outlines = list(map(_as_last_heard, shares))
    for area, survey in zip(links, surveys, strict=True):
        outlines[area] = survey.outline
    with_news = {train for survey in surveys for train in survey.with_news}
    roster = Roster(chart, outlines, silent, base, now, habits, with_news)
    brief = Brief.at(now, habits, chart.classes.values(), is_first=base is None)
    effort = Effort(
        first_plan=_FIRST_PLAN_SECONDS,
        mending=_MENDING_SECONDS if may_improve and not (base and refine_seconds) else 0,
        refining=refine_seconds or (_OPENING_SECONDS if may_improve and base is None else 0),
        toll=brief.toll,
        seed=revision + (secrets.randbits(30) if refine_seconds else 0),
        stop=stop,
    )
    run = Attempts(chart, links, outlines, roster, base, orders, heard, brief)
    await run.plan(effort)
    conclusions = await together(link.conclude() for link in links.values())
    assembly = Assembly(chart, roster, base, dict(zip(links, conclusions, strict=True)))
    plan = assembly.plan(revision, now, run.heard, run.orders, run.set_aside)
    return replace(plan, notices=(*plan.notices, *run.notices))


async def vet(
    send: Send, base: LivePlan, now: int, trial: Mapping[str, Sequence[AreaChange]]
) -> None:
    """Raises InputError if an area would refuse one of the changes. Nothing is planned."""
    number = run_number()
    await together(
        ReplanLink(area, send, number).survey(now, base.share(area) or AreaPlan(area=area), changes)
        for area, changes in trial.items()
    )


def _as_last_heard(share: AreaPlan) -> Outline:
    return Outline(area=share.area, kind=AreaKind.TERRITORY, cost_scale=COST_SCALE, legs=share.legs)
