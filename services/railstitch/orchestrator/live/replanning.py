"""One replanning of a live corridor, from its last plan to the next."""

import secrets
import threading
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from railstitch.model.area import AreaKind
from railstitch.model.changes import AreaChange, Event
from railstitch.model.corridor import Chart
from railstitch.model.live import AreaPlan, Habits, LivePlan, NoPlanError, average_rate
from railstitch.model.outline import Outline
from railstitch.model.replanning import Brief, Footing, LiveLeg, StuckError
from railstitch.model.run_number import run_number
from railstitch.model.units import COST_SCALE
from railstitch.orchestrator.link import Send
from railstitch.orchestrator.live.assembling import Assembly
from railstitch.orchestrator.live.briefs import Briefs
from railstitch.orchestrator.live.catching_up import Gate, catch_up
from railstitch.orchestrator.live.link import ReplanLink
from railstitch.orchestrator.live.orders import orders_in_force
from railstitch.orchestrator.live.resuming import Desk, Effort, resume
from railstitch.orchestrator.live.roster import Roster
from railstitch.orchestrator.run import together

_FIRST_PLAN_SECONDS = 60.0
_DOUBTFUL_SECONDS = 2.0
"""For a plan that keeps reports and locks that the last did not, before they are set aside."""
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
    silent: Collection[str] = (),
    trial: Mapping[str, Sequence[AreaChange]] = MappingProxyType({}),
    refine_seconds: float = 0,
    stop: threading.Event | None = None,
    may_improve: bool = True,
) -> LivePlan:
    """Raises NoPlanError, or InputError if an area refuses a change of the trial.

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
    for area, outline in zip(links, surveys, strict=True):
        outlines[area] = outline
    roster = Roster(chart, outlines, silent, base, now, habits)
    rate = average_rate(chart.classes.values())
    brief = Brief(
        now=None if base is None else now,
        frozen_until=now + habits.freeze,
        legs=(),
        set_aside=(),
        rate=rate,
        toll=rate * habits.steadiness,
    )
    effort = Effort(
        first_plan=_FIRST_PLAN_SECONDS,
        mending=_MENDING_SECONDS if may_improve and not (base and refine_seconds) else 0,
        refining=refine_seconds or (_OPENING_SECONDS if may_improve and base is None else 0),
        toll=brief.toll,
        seed=revision + (secrets.randbits(30) if refine_seconds else 0),
        stop=stop,
    )
    run = _Replanning(chart, links, outlines, roster, base, orders, brief)
    await run.plan(effort)
    conclusions = await together(link.conclude() for link in links.values())
    assembly = Assembly(chart, roster, base, dict(zip(links, conclusions, strict=True)))
    return assembly.plan(revision, now, run.heard, run.orders, run.set_aside)


def _as_last_heard(share: AreaPlan) -> Outline:
    return Outline(area=share.area, kind=AreaKind.TERRITORY, cost_scale=COST_SCALE, legs=share.legs)


class _Replanning:
    def __init__(
        self,
        chart: Chart,
        links: Mapping[int, ReplanLink],
        outlines: Sequence[Outline],
        roster: Roster,
        base: LivePlan | None,
        orders: Sequence[Event],
        brief: Brief,
    ) -> None:
        self._chart, self._links, self._outlines, self._roster = chart, links, outlines, roster
        self._base, self._brief = base, brief
        self._silent = {area for n, area in enumerate(chart.areas) if n not in links}
        self.orders = orders_in_force(orders, base)
        self.heard = max([base.heard if base else 0, *(each.sequence for each in orders)])
        self.set_aside = set(base.set_aside if base else ())
        """An order's has no area."""
        self._lost: set[str] = set()
        self._legs: dict[int, dict[int, LiveLeg]] = {}

    async def plan(self, effort: Effort) -> None:
        """If need be, it does without the reports, locks and pins that the last plan breaks."""
        while True:
            footings = await self._begin()
            if lost := {train for each in footings for train in each.lost} - self._lost:
                self._lost |= lost
                continue
            doubtful = self._doubtful(footings)
            try:
                limit = _DOUBTFUL_SECONDS if doubtful and self._base else effort.first_plan
                return await self._attempt(footings, replace(effort, first_plan=limit))
            except StuckError as error:
                if not doubtful:
                    raise NoPlanError(f"no plan was found: {error}") from None
                self.set_aside |= doubtful

    async def _begin(self) -> list[Footing]:
        orders = (each for each in self.orders if ("", each.request_id) not in self.set_aside)
        briefs = Briefs(self._chart, self._silent, self._base, orders)
        self._legs = briefs.legs(self._roster.workings, self._lost)
        return await together(
            link.begin(
                replace(
                    self._brief,
                    legs=tuple(self._legs[area][leg] for leg in sorted(self._legs[area])),
                    set_aside=tuple(each for own, each in self.set_aside if own == link.area),
                )
            )
            for area, link in self._links.items()
        )

    def _doubtful(self, footings: Sequence[Footing]) -> set[tuple[str, str]]:
        pins = {each.request_id for each in self.orders}
        return {
            ("" if request_id in pins else link.area, request_id)
            for link, footing in zip(self._links.values(), footings, strict=True)
            for request_id in footing.doubtful
        } - self.set_aside

    async def _attempt(self, footings: Sequence[Footing], effort: Effort) -> None:
        links = self._links
        rewinds = (each.rewind_to for each in footings if each.rewind_to is not None)
        until = min(rewinds, default=self._brief.frozen_until)
        seams = [
            (Gate(one.area, 2 * one.leg + 1), Gate(other.area, 2 * other.leg))
            for one, other in self._roster.crossings()
            if one.area in links and other.area in links
        ]
        await catch_up(links, seams, until)
        astray = sorted({train for each in footings for train in each.astray})
        rests = await together(link.cut(astray, until) for link in links.values())
        left = [leg for rest in rests for leg in rest.legs]
        if left and (
            effort.refining
            or self._is_news()
            or any(rest.is_disturbed for rest in rests)
            or not all(leg.has_path for leg in left)
        ):
            names = self._roster.names()
            desks = [
                Desk(link, self._outlines[area], self._legs[area], names[area], rest)
                for (area, link), rest in zip(links.items(), rests, strict=True)
            ]
            await resume(self._chart, desks, effort)

    def _is_news(self) -> bool:
        base = self._base
        were_silent = {each.area for each in base.areas if each.is_silent} if base else None
        return base is None or self.heard != base.heard or were_silent != self._silent
