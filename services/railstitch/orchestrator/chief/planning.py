"""The leader's loop: it replans whenever the plan is behind, refines it when not, and publishes."""

import asyncio
import time
from collections.abc import Callable
from functools import partial

from railstitch.checks.verdict import UnsafePlanError
from railstitch.formats.mistakes import listed
from railstitch.model.errors import InputError
from railstitch.model.live import LivePlan, NoPlanError
from railstitch.model.units import MINUTE
from railstitch.orchestrator.chief.board import Board
from railstitch.orchestrator.chief.orders import Orders
from railstitch.orchestrator.chief.refining import Refining
from railstitch.orchestrator.chief.roll import Roll
from railstitch.orchestrator.chief.runs import Purpose, Runs
from railstitch.runtime import metrics
from railstitch.runtime.errors import AreaFailedError, AreaUnreachableError, ServiceError
from railstitch.runtime.live.clock import ClockKind
from railstitch.runtime.logs import log
from railstitch.runtime.store import Log
from railstitch.v1.chief_status_pb2 import ACTIVITY_REFINING, ACTIVITY_REPLANNING, PlanningFailure
from railstitch.wire.stored import packed, whole_plan_to_wire

_ROLL = {ClockKind.WALL: MINUTE, ClockKind.REPORTS: 1}
"""The plan is made again when it is so much older than the clock."""
_FIRST_PAUSE, _LONGEST_PAUSE = 1.0, 30.0
"""Seconds before another try, if nothing has changed since one that failed."""


class Planning:
    def __init__(self, board: Board, roll: Roll, orders: Orders, runs: Runs, plans: Log) -> None:
        self.refining = Refining(board.bell, board.settings.refine_seconds)
        self.failure: PlanningFailure | None = None
        self._board, self._roll, self._orders, self._runs = board, roll, orders, runs
        self._plans = plans
        self._asked = self._served = 0
        self._next_base: LivePlan | None = None
        self._tried: object = None
        self._pause, self._retry_at = _FIRST_PAUSE, 0.0

    async def run(self, must_stand_still: Callable[[], bool]) -> None:
        """`must_stand_still` keeps it from refining unasked."""

        def search_seconds() -> float:
            if self._runs.guests or not self._roll.is_complete() or self._is_behind():
                return 0
            idle = 0 if must_stand_still() else self.refining.idle_seconds
            return self.refining.asked_seconds or idle

        while await self._board.bell.until(lambda: self.is_due() or search_seconds()):
            async with self._runs.turn():
                if self.is_due():
                    await self._replan()
                elif seconds := search_seconds():
                    await self._refine(seconds)

    def is_due(self) -> bool:
        if not self._roll.is_complete():
            return False
        may_try = self._news() != self._tried or time.monotonic() >= self._retry_at
        return self._asked > self._served or (may_try and self._is_behind())

    def ask(self, base: LivePlan | None = None) -> int:
        """Has the next run start from `base`, or as usual. Gives a ticket for `outcome`."""
        self._asked += 1
        self._next_base = base or self._next_base
        self._board.bell.ring()
        return self._asked

    async def outcome(self, ticket: int) -> LivePlan:
        await self._board.bell.until(lambda: self._served >= ticket)
        if self.failure and not self.failure.is_over:
            raise NoPlanError(self.failure.reason)
        assert self._board.plan
        return self._board.plan

    def _news(self) -> tuple[object, ...]:
        heard = [each.heard for each in self._roll.areas.values()]
        step = self._board.clock.now // _ROLL[self._board.clock.kind]
        return *heard, self._orders.ledger.heard, self._roll.silent, step

    def _is_behind(self) -> bool:
        board, plan, silent = self._board, self._board.plan, self._roll.silent
        if plan is None or board.clock.now - plan.now >= _ROLL[board.clock.kind]:
            return True
        speaking = (each for each in self._roll.areas.items() if each[0] not in silent)
        return (
            self._orders.ledger.heard > plan.heard
            or any(presence.heard > board.planned(area) for area, presence in speaking)
            or silent != {share.area for share in plan.areas if share.is_silent}
        )

    async def _replan(self) -> None:
        self._runs.begin(ACTIVITY_REPLANNING)
        started, asked, self._tried = time.monotonic(), self._asked, self._news()
        base, self._next_base = self._next_base, None
        try:
            plan = await self._plan_around_failures(base)
        except Exception as error:
            self.failure = PlanningFailure(reason=_reason(error), at=self._board.clock.now)
            self._retry_at = time.monotonic() + self._pause
            self._pause = min(2 * self._pause, _LONGEST_PAUSE)
            metrics.replanned(time.monotonic() - started, "failed")
        else:
            if self._board.plan is None or plan.plan != self._board.plan.plan:
                self.refining.note_new_plan()
            await self._publish(plan, started)
            metrics.replanned(time.monotonic() - started, "published")
        self._served = asked

    async def _plan_around_failures(self, base: LivePlan | None) -> LivePlan:
        """An area that was restarted in mid-run fails once, so each is given a second chance."""
        roll, failed = self._roll, set[str]()
        for _ in range(2 * len(roll.areas)):
            try:
                return await self._plan(base)
            except AreaUnreachableError:
                continue
            except AreaFailedError as error:
                log.warning("an area failed", area=error.area, reason=error.detail)
                if error.area in failed:
                    roll.shun(error.area, str(error))
                failed.add(error.area)
        return await self._plan(base)

    async def _plan(self, base: LivePlan | None) -> LivePlan:
        await self._board.bell.until(self._roll.is_complete)
        silent = self._roll.silent
        if base is None or silent:  # A silent area has agreed only to what was published.
            base = self._board.plan
        if base is None and silent:
            raise NoPlanError(
                f"the first plan needs every area, and waits for {listed(sorted(silent))}. "
                "Start each with --live, and the same --nats and --corridor."
            )
        # A trial that no other plan has overtaken is published as the chief saw it.
        is_as_seen = base is not None and base.revision > self._board.revision
        return await self._runs.plan(base, Purpose(may_improve=not is_as_seen))

    async def _refine(self, seconds: float) -> None:
        base, refining, started = self._board.plan, self.refining, time.monotonic()
        assert base
        was_asked = refining.asked_seconds > 0
        gives_way = partial(self._must_give_way, was_asked=was_asked)
        self._runs.begin(ACTIVITY_REFINING)
        try:
            plan = await self._runs.plan(base, Purpose(search_seconds=seconds, gives_way=gives_way))
        except Exception as error:
            _reason(error)
            plan = base
        # A search does not make the most of an event that slipped in, so that is left to a replan.
        has_news = any(share.heard > self._board.planned(share.area) for share in plan.areas)
        has_ended, has_gained = not gives_way(), plan.plan != base.plan and not has_news
        if has_gained:
            await self._publish(plan, started)
        if has_ended:
            refining.grant(started + seconds if was_asked else 0)
            if has_gained:
                refining.note_new_plan()
        refining.note_search(was_fruitless=has_ended and not has_gained)

    def _must_give_way(self, *, was_asked: bool) -> bool:
        asked, idle = self.refining.asked_seconds, self.refining.idle_seconds
        is_wanted = asked if was_asked else idle and not asked
        return self._runs.guests > 0 or self.is_due() or not is_wanted

    async def _publish(self, plan: LivePlan, started: float) -> None:
        """A StoreError ends the term: the next one reads what became of the plan."""
        data = await asyncio.to_thread(lambda: packed(whole_plan_to_wire(plan)))
        await self._plans.append(data, after=plan.revision - 1)
        self._pause, self._retry_at = _FIRST_PAUSE, time.monotonic() + _FIRST_PAUSE
        if self.failure:
            self.failure.is_over = True
        self._board.post(plan)
        seconds = round(time.monotonic() - started, 3)
        log.info("plan published", revision=plan.revision, cost=plan.cost, seconds=seconds)
        await self._roll.hand_out()


def _reason(error: Exception) -> str:
    """Logs why a run failed, and gives words that a caller may read."""
    if isinstance(error, NoPlanError | UnsafePlanError | InputError | ServiceError):
        log.warning("no plan", reason=str(error))
        return str(error)
    log.error("no plan", exc_info=error)
    return "the orchestrator failed; its log has the reason"
