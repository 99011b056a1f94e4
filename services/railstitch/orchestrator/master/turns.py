"""Sharing a run's time between negotiation and the master.

An area answers one question at a time, so the two take turns.
"""

import asyncio
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING

from railstitch.model.answers import Shelved
from railstitch.orchestrator.run import Run

if TYPE_CHECKING:
    from railstitch.orchestrator.master.proving import Master

_HEAD_START_SHARE = 0.1
_HEAD_START_A_LEG = 0.02
_MASTER_SHARE = 1 / 3
_PROMISING = 0.6
"""With a bound of this share of the best cost, the master earns a second turn at once."""
_SHORTEST_TURN = 1.0


class Turns:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._master: Master | None = None
        self._next_turn = 0.0

    @property
    def shares(self) -> list[Shelved] | None:
        """The master's plan, if it is the best."""
        shares = self._master.shares if self._master else None
        is_best = shares is not None and sum(each.cost for each in shares) == self._run.best_cost
        return shares if is_best else None

    async def without_a_plan(self) -> None:
        """Call it between attempts at a first plan. Each side's turns grow, and are equal."""
        clock = self._run.clock
        if self._next_turn <= clock.elapsed and (left := clock.left):
            seconds = max(_SHORTEST_TURN, clock.elapsed / 2)
            await self._prove(min(1, seconds / left))
            self._next_turn = clock.elapsed + seconds
        if self.shares is not None:  # Negotiation cannot go on from the master's plan.
            await self._prove(1)

    async def improve_and_prove(self, improve: Callable[[], Awaitable[None]]) -> None:
        """Negotiation has a head start, as a good plan prunes the master's search."""
        clock, limit = self._run.clock, self._run.clock.limit
        legs = len(self._run.journeys.place_of)
        clock.limit = clock.elapsed + min(_HEAD_START_SHARE * clock.left, _HEAD_START_A_LEG * legs)
        try:
            await improve()
        finally:
            clock.limit = limit
        await self._prove(_MASTER_SHARE)
        if (self._run.bound or 0) >= _PROMISING * (self._run.best_cost or 0):
            await self._prove(1 / 2)
        if self._is_open():
            await improve()
        await self._prove(1)

    async def _prove(self, share: float) -> None:
        run = self._run
        if not self._is_open():
            return
        self._master = self._master or await asyncio.to_thread(_new_master, run)
        await self._master.work(share)

    def _is_open(self) -> bool:
        run = self._run
        return not run.clock.is_up and not run.is_infeasible and run.best_cost != (run.bound or 0)


def _new_master(run: Run) -> "Master":
    from railstitch.orchestrator.master.proving import Master  # OR-Tools is slow to import

    return Master(run)
