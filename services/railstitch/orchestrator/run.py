"""One planning run: its areas, its clock, and what it tells its caller on the way."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import replace
from random import Random
from typing import TypeVar

from railstitch.area.outcomes import in_units
from railstitch.engine.clock import Clock
from railstitch.model.answers import is_veiled
from railstitch.model.outcome import Cut, Mismatch, Options, Phase, Progress
from railstitch.orchestrator.briefing.logbook import Logbook, Mark
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.link import Link

Value = TypeVar("Value")

_REPORT_SECONDS = 0.1
_MOST_FIRST_CUTS = 200
_UNNAMED_PLACE = "a track"


async def together(calls: Iterable[Awaitable[Value]]) -> list[Value]:
    """Ask several areas at once. If one call fails, the others are not left running."""
    waiting = list(calls)
    if len(waiting) == 1:
        return [await waiting[0]]
    tasks = [asyncio.ensure_future(call) for call in waiting]
    try:
        return await asyncio.gather(*tasks)
    finally:
        for task in tasks:
            task.cancel()


class Run:
    def __init__(
        self,
        links: Sequence[Link],
        journeys: Journeys,
        options: Options,
        clock: Clock,
        report: Callable[[Progress], None],
    ) -> None:
        self.links, self.journeys, self.options, self.clock = links, journeys, options, clock
        self.random = Random(options.seed)
        self.cost_scale = journeys.outlines[0].cost_scale
        self.phase = Phase.ALONE
        self.rounds = 0
        self.cuts = 0
        self.conflicts = 0
        self.mismatches_left = 0
        self.mismatches: list[Mismatch] = []
        self.first_cuts: list[Cut] = []
        self.best_cost: int | None = None
        self.bound: int | None = None
        self.first_plan_seconds: float | None = None
        self.obstacles: list[Cut] = []
        self.is_infeasible = False
        self.logbook = Logbook()
        self._report = report
        self._reported_at = -_REPORT_SECONDS
        self._reported_cuts = 0

    def hear_cut(self, cut: Cut) -> None:
        """A cut on the way to the first plan."""
        self.cuts += 1
        if len(self.first_cuts) < _MOST_FIRST_CUTS and cut not in self.first_cuts:
            self.first_cuts.append(cut)
            self.logbook.cut(self._mark())

    async def name_places(self) -> None:
        """Planning is over, so the areas may say where their cuts were."""
        areas = {cut.areas[0] for cut in (*self.first_cuts, *self.obstacles) if is_veiled(cut)}
        links = [link for link in self.links if link.area in areas]
        answers = await together(link.name_places() for link in links)
        names = {link.area: places for link, places in zip(links, answers, strict=True)}
        for cuts in (self.first_cuts, self.obstacles):
            cuts[:] = [
                replace(cut, place=names[cut.areas[0]].get(cut.place, cut.place))
                if is_veiled(cut)
                else cut
                for cut in cuts
            ]

    def note(self, text: str) -> None:
        """Something for the log that the chief should know."""
        self.logbook.note(self._mark(), text)

    def enter(self, phase: Phase) -> None:
        self.phase = phase
        self.logbook.phase(self._mark(), phase)
        self.tell(at_once=True)

    def found(self, cost: int) -> None:
        """A matched plan that is better than any before."""
        self.best_cost, self.mismatches_left = cost, 0
        self.logbook.plan(self._mark())
        if self.first_plan_seconds is None:
            self.first_plan_seconds = self.clock.elapsed
            self.enter(Phase.IMPROVING)
        self.tell()

    def end_round(self) -> None:
        self.rounds += 1
        if self.best_cost is None:
            self.logbook.round(self._mark())
        self.tell()

    def _mark(self) -> Mark:
        cost = in_units(self.best_cost, self.cost_scale)
        return Mark(self.clock.elapsed, self.rounds, self.cuts, self.mismatches_left, cost)

    def tell(self, *, at_once: bool = False) -> None:
        now = self.clock.elapsed
        if at_once or now >= self._reported_at + _REPORT_SECONDS:
            new_cuts = tuple(
                replace(cut, place=_UNNAMED_PLACE) if is_veiled(cut) else cut
                for cut in self.first_cuts[self._reported_cuts :]
            )
            self._reported_at, self._reported_cuts = now, len(self.first_cuts)
            self._report(
                Progress(
                    phase=self.phase,
                    seconds=now,
                    round=self.rounds,
                    mismatches=self.mismatches_left,
                    cuts=self.cuts,
                    cost=in_units(self.best_cost, self.cost_scale),
                    new_cuts=new_cuts,
                )
            )
