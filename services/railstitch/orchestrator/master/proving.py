"""The master's rounds: solve, offer the solution to the areas, and hear their clauses."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from railstitch.engine.clock import InnerStop
from railstitch.engine.exact.sat import Answer, Sat
from railstitch.engine.exact.watch import OutOfTimeError, Watch
from railstitch.model.answers import Shelved
from railstitch.model.clauses import Clause, Offer, Sketch
from railstitch.orchestrator.master import link
from railstitch.orchestrator.master.groups import bound_by_groups
from railstitch.orchestrator.master.infeasibility import explain
from railstitch.orchestrator.master.program import Heard, Program
from railstitch.orchestrator.run import Run, together

Value = TypeVar("Value")

_SOLVING_SHARE = 0.2
_REVIEWING_SHARE = 0.5
"""The most of a turn that one step may take."""
_LOADING_SECONDS = 5.0
"""For the areas to import OR-Tools, on top of the first turn."""
_RESERVE = 1.5
_SPARE_SHARE = 0.1
"""A clause raises the bound only once the master is solved again. For that, a turn keeps back so
many times the last solve's seconds, and this share of its own."""


class Master:
    """Works in turns, and keeps what it has heard from one to the next."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._sketches: Sequence[Sketch] = ()
        self._program: Program | None = None
        self._heard: list[Heard] = []
        self._stop = InnerStop(run.clock.stop)
        self._is_over = False
        self.shares: list[Shelved] | None = None
        """The last plan that it found. It was the run's best at the time."""

    async def work(self, share: float) -> None:
        """Takes this share of the run's time that is left once the areas are ready."""
        with suppress(OutOfTimeError):
            program = self._program = self._program or await self._open(share)
            seconds = share * self._run.clock.left
            turn = Watch(seconds, self._stop)
            while not self._is_over:
                began = turn.seconds()
                answer = await self._solve(program, min(turn.left() / 2, _SOLVING_SHARE * seconds))
                if not answer.proven:
                    await self._solve_by_groups(min(turn.left(), _SOLVING_SHARE * seconds))
                if answer.proven and not answer.solutions:
                    await self._conclude()
                    return
                spare = turn.left() - _RESERVE * (turn.seconds() - began) - _SPARE_SHARE * seconds
                if spare <= 0 or not answer.solutions:
                    return
                offers = program.offers(answer.solutions[-1])
                is_plan = await self._offer(program, offers, min(spare, _REVIEWING_SHARE * seconds))
                self._is_over = is_plan and answer.proven

    async def _open(self, share: float) -> Program:
        run = self._run
        seconds = min(run.clock.left, share * run.clock.left + _LOADING_SECONDS)
        answers = await together(link.sketch(each, seconds) for each in run.links)
        self._sketches = [sketch for sketch in answers if sketch is not None]
        if len(self._sketches) < len(answers):
            raise OutOfTimeError
        program = await asyncio.to_thread(Program, run.journeys, self._sketches)
        for area, sketch in enumerate(self._sketches):
            self._hear(program, area, sketch.clauses)
        return program

    async def _solve(self, program: Program, seconds: float) -> Answer:
        program.minimise(below=self._run.best_cost)
        sat = self._sat(seconds)
        answer = await self._in_thread(lambda: sat.minimise(program.model, lambda _: False))
        self._raise_bound(answer.bound)
        self._run.end_round()
        return answer

    async def _solve_by_groups(self, seconds: float) -> None:
        known = self._run.journeys, self._sketches, self._heard
        self._raise_bound(
            await self._in_thread(lambda: bound_by_groups(*known, self._sat(seconds)))
        )

    def _raise_bound(self, bound: int) -> None:
        """The master's own bound is only for plans that are cheaper than the best."""
        run = self._run
        run.bound = max(
            run.bound or 0, bound if run.best_cost is None else min(bound, run.best_cost)
        )

    def _sat(self, seconds: float) -> Sat:
        return Sat(Watch(seconds, self._stop), self._run.options.seed, workers=1)

    async def _offer(self, program: Program, offers: Sequence[Offer], seconds: float) -> bool:
        """Whether every area keeps its offer, so that they make a plan."""
        run = self._run
        reviews = await together(
            link.review(each, offer, seconds) for each, offer in zip(run.links, offers, strict=True)
        )
        for area, review in enumerate(reviews):
            self._hear(program, area, review.clauses)
            run.cuts += len(review.clauses)
        if not all(review.is_kept for review in reviews):
            return False
        shares = await together(each.shelve_master() for each in run.links)
        cost = sum(share.cost for share in shares)
        if run.best_cost is None or cost < run.best_cost:
            self.shares = shares
            run.found(cost)
        return True

    def _hear(self, program: Program, area: int, clauses: Sequence[Clause]) -> None:
        for clause in clauses:
            program.add(area, clause)
            self._heard.append(Heard(area, clause))

    async def _conclude(self) -> None:
        """The master has no solution: there is no cheaper plan or, if none is known, none."""
        run, self._is_over = self._run, True
        run.bound = run.best_cost
        if run.best_cost is None:
            sat = self._sat(run.clock.left)
            cut = await self._in_thread(
                lambda: explain(run.journeys, self._sketches, self._heard, sat)
            )
            run.obstacles, run.is_infeasible = [cut], True

    async def _in_thread(self, work: Callable[[], Value]) -> Value:
        """If the run is cancelled, the work is stopped and waited for."""
        working = asyncio.ensure_future(asyncio.to_thread(work))
        try:
            return await asyncio.shield(working)
        except asyncio.CancelledError:
            self._stop.set()
            await asyncio.gather(working, return_exceptions=True)
            raise
