"""Attempts at the next plan, each asking less than the one before."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from railstitch.area.live.orders import orders_in_force
from railstitch.model.changes import Event
from railstitch.model.corridor import Chart
from railstitch.model.live import LivePlan, NoPlanError
from railstitch.model.outline import Outline
from railstitch.model.replanning import Brief, Footing, LiveLeg, StuckError
from railstitch.orchestrator.live.briefs import Briefs
from railstitch.orchestrator.live.catching_up import Gate, catch_up
from railstitch.orchestrator.live.link import ReplanLink
from railstitch.orchestrator.live.resuming import Desk, Effort, resume
from railstitch.orchestrator.live.roster import Roster
from railstitch.orchestrator.run import together

_DOUBTFUL_SECONDS = 2.0
"""For a plan that keeps reports and locks that the last did not, before they are set aside."""


class Attempts:
    def __init__(
        self,
        chart: Chart,
        links: Mapping[int, ReplanLink],
        outlines: Sequence[Outline],
        roster: Roster,
        base: LivePlan | None,
        orders: Sequence[Event],
        heard: int,
        brief: Brief,
    ) -> None:
        self._chart, self._links, self._outlines, self._roster = chart, links, outlines, roster
        self._base, self._brief = base, brief
        self._silent = {area for n, area in enumerate(chart.areas) if n not in links}
        self.orders = orders_in_force(orders, base)
        self.heard = max([heard, base.heard if base else 0, *(each.sequence for each in orders)])
        self.set_aside = set(base.set_aside if base else ())
        """An order's has no area."""
        self.notices: list[str] = []
        self._lost: set[str] = set()
        self._legs: dict[int, dict[int, LiveLeg]] = {}

    async def plan(self, effort: Effort) -> None:
        """If need be, it does without some of what the last plan breaks, or much of that plan."""
        footings = await self._begin()
        if doubtful := self._doubtful(footings):
            hurried = replace(effort, first_plan=_DOUBTFUL_SECONDS) if self._base else effort
            with suppress(StuckError):
                return await self._attempt(footings, hurried)
            self.set_aside.update(doubtful)
            for each in doubtful if len(doubtful) > 1 else ():
                await self._try_to_keep(each, replace(hurried, mending=0, refining=0))
            footings = await self._begin()
        with suppress(StuckError):
            return await self._attempt(footings, replace(effort, first_plan=effort.first_plan / 2))
        roster = self._roster
        self._lost |= {each.train for each in roster.workings if not roster.is_under_way(each)}
        try:
            await self._attempt(await self._begin(), effort)
        except StuckError as error:
            raise NoPlanError(f"no plan was found: {error}") from None

    async def _try_to_keep(self, request: tuple[str, str], effort: Effort) -> None:
        self.set_aside.remove(request)
        try:
            await self._attempt(await self._begin(), effort)
        except StuckError:
            self.set_aside.add(request)

    async def _begin(self) -> list[Footing]:
        """Again and again, until every area can plan what it is asked to."""
        while True:
            footings = await self._brief_all()
            lost = {train for each in footings for train in each.lost} - self._lost
            self._lost |= lost
            self.notices += (
                f"The last plan for train {train} no longer fits the layout. It is planned again "
                "from its origin: report where it is."
                for train in sorted(lost)
            )
            for area, footing in zip(self._links, footings, strict=True):
                for train in footing.unfit:
                    self._roster.end_in(train, area)
            if not (lost or any(each.unfit for each in footings)):
                return footings

    async def _brief_all(self) -> list[Footing]:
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

    def _doubtful(self, footings: Sequence[Footing]) -> list[tuple[str, str]]:
        """Those of areas with a train astray first, as facts go before wishes."""
        own = sorted(
            zip(footings, self._links.values(), strict=True), key=lambda e: not e[0].astray
        )
        found = [(link.area, each) for footing, link in own for each in footing.doubtful]
        found += (("", each) for footing in footings for each in footing.doubtful_pins)
        return list(dict.fromkeys(found))

    async def _attempt(self, footings: Sequence[Footing], effort: Effort) -> None:
        links = self._links
        rewinds = (each.rewind_to for each in footings if each.rewind_to is not None)
        until = min(rewinds, default=self._brief.frozen_until)
        seams = [
            (Gate(one.area, 2 * one.leg + 1), Gate(other.area, 2 * other.leg))
            for one, other in self._roster.crossings()
            if one.area in links and other.area in links
        ]
        await catch_up(links, seams, self._brief.now or 0, until)
        astray = sorted({train for each in footings for train in each.astray})
        gone_on = self._gone_on(footings)
        rests = await together(link.cut(astray, until, gone_on[n]) for n, link in links.items())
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

    def _gone_on(self, footings: Sequence[Footing]) -> dict[int, list[str]]:
        """By area: the trains that are astray in a later one of their journey."""
        astray = {area: each.astray for area, each in zip(self._links, footings, strict=True)}
        found: dict[int, list[str]] = defaultdict(list)
        for working in self._roster.workings:
            for one, later in combinations(working.stages, 2):
                if working.train in astray.get(later.area, ()):
                    found[one.area].append(working.train)
        return found

    def _is_news(self) -> bool:
        base = self._base
        were_silent = {each.area for each in base.areas if each.is_silent} if base else None
        return base is None or self.heard != base.heard or were_silent != self._silent
