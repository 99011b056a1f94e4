"""Planning a what-if, and making one the live plan."""

import time
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from grpc import StatusCode

from railstitch.area.live.comparing import compare
from railstitch.formats.mistakes import quoted
from railstitch.model.changes import AreaChange, Tried
from railstitch.model.live import LivePlan
from railstitch.orchestrator.chief.leader import Leader
from railstitch.orchestrator.chief.runs import Purpose
from railstitch.orchestrator.chief.trials import (
    Trial,
    Trials,
    tried_from_wire,
    tried_to_wire,
)
from railstitch.runtime.live import writes
from railstitch.runtime.live.refusals import RefusedError, unavailable
from railstitch.runtime.logs import log
from railstitch.v1.change_pb2 import Receipt
from railstitch.v1.chief_pb2 import PublishTrialResponse, TryChangesRequest
from railstitch.v1.chief_status_pb2 import ACTIVITY_TRYING
from railstitch.v1.stored_pb2 import StoredPublication

_LONGEST_ID = writes.LONGEST_ID - 8
"""Leaves room for the numbers of the changes."""
_LEAST_SEARCH = 1.0
"""Seconds. A trial that is cut short any sooner would make its changes look worse than they are."""


class WhatIfs:
    def __init__(self, leader: Leader, trials: Trials) -> None:
        self._leader, self._board, self._trials = leader, leader.board, trials

    async def attempt(self, request: TryChangesRequest, who: str) -> Trial:
        id = writes.checked_id(request.request_id, "request_id")
        seconds = writes.checked_seconds(request.refine_seconds, "refine_seconds")
        changes = tried_from_wire(request.changes, self._board.chart)
        async with self._leader.runs.guest_turn():
            if id in self._trials.kept:
                return self._repeat(id, changes)
            base = await self._base_for(changes)
            for _, change in changes:
                writes.check_fresh(change, request.revision, base.revision, base.changed)
            self._leader.runs.begin(ACTIVITY_TRYING)
            plan = await self._leader.runs.plan(base, self._purpose(changes, seconds))
            trial = Trial(
                id=id,
                who=who,
                revision=base.revision,
                changes=changes,
                plan=plan,
                comparison=compare(base, plan),
                good_until=plan.now + self._board.settings.habits.freeze,
            )
            self._trials.add(trial)
            log.info("trial planned", id=id, who=who, cost=plan.cost)
        return trial

    async def publish(self, request_id: str, trial_id: str, who: str) -> PublishTrialResponse:
        """It holds the turn while it stores the changes, so that no plan has only some of them."""
        writes.checked_id(request_id, "request_id", _LONGEST_ID)
        leader, board = self._leader, self._board
        async with leader.runs.guest_turn():
            changes = await self._begin(request_id, trial_id)
            receipts = [
                await leader.submit(
                    area, writes.Write(request_id=f"{request_id}/{number}", who=who, change=change)
                )
                for number, (area, change) in enumerate(changes, 1)
            ]
            base = self._take_as_base(trial_id, request_id)
            ticket = leader.planning.ask(base) if base or self._unplanned(receipts) else None
        if ticket:
            await leader.planning.outcome(ticket)
        if missing := self._unplanned(receipts):
            raise unavailable(f"all is stored, but area {missing[0]} is silent. Send it again.")
        return PublishTrialResponse(receipts=receipts, revision=board.revision)

    def _repeat(self, id: str, changes: tuple[Tried, ...]) -> Trial:
        if self._trials.kept[id].changes != changes:
            reason = f"trial {quoted(id)} has other changes. Discard it, or give another id."
            raise RefusedError(StatusCode.ALREADY_EXISTS, reason)
        return self._trials.kept[id]

    async def _base_for(self, changes: Sequence[Tried]) -> LivePlan:
        roll = self._leader.roll
        await self._board.bell.until(roll.is_complete)
        if silent := [area for area, _ in changes if area in roll.silent]:
            raise unavailable(roll.areas[silent[0]].reason)
        if self._board.plan is None:
            raise unavailable("there is no live plan yet. The status says why.")
        return self._board.plan

    def _purpose(self, changes: Sequence[Tried], seconds: float) -> Purpose:
        in_areas = defaultdict[str, list[AreaChange]](list)
        for area, change in changes:
            if area:
                in_areas[area].append(writes.area_change(change, "changes"))
        planning, earliest = self._leader.planning, time.monotonic() + _LEAST_SEARCH
        return Purpose(
            in_areas=dict(in_areas),
            in_corridor=[writes.corridor_change(c, "changes") for area, c in changes if not area],
            search_seconds=seconds,
            gives_way=lambda: seconds and time.monotonic() >= earliest and planning.is_due(),
        )

    async def _begin(self, request_id: str, trial_id: str) -> tuple[Tried, ...]:
        """The changes to store. Once begun, a publication is past refusing for being stale."""
        orders = self._leader.orders
        for begun in orders.publications:
            if begun.request_id == request_id and begun.trial_id == trial_id:
                return tried_from_wire(begun.changes, self._board.chart)
            if begun.request_id == request_id:
                reason = f"the request id was used to publish trial {quoted(begun.trial_id)}."
                raise RefusedError(StatusCode.ALREADY_EXISTS, f"{reason} Give another.")
        trial = self._trials.get(trial_id)
        if earlier := self._trials.begun.get(trial_id):
            reason = f"request {quoted(earlier)} has begun to publish this trial. Send that again."
            raise RefusedError(StatusCode.ALREADY_EXISTS, reason)
        base = await self._base_for(trial.changes)
        trial.check_fresh(base, self._board.clock.now)
        if len(trial.changes) > 1:  # Else a refusal of the second would leave the first stored.
            await self._leader.runs.vet(base, self._purpose(trial.changes, 0))
        changes = tried_to_wire(trial.changes)
        await orders.record(
            StoredPublication(request_id=request_id, trial_id=trial_id, changes=changes)
        )
        if trial_id in self._trials.kept:
            self._trials.begun[trial_id] = request_id
        return trial.changes

    def _take_as_base(self, trial_id: str, request_id: str) -> LivePlan | None:
        """None if a first attempt broke off, and the trial has since been lost or overtaken."""
        trial, live = self._trials.kept.get(trial_id), self._board.plan
        if trial and live and self._trials.begun.get(trial_id) == request_id:
            self._trials.discard(trial_id)
            with suppress(RefusedError):
                trial.check_fresh(live, self._board.clock.now)
                return trial.plan
        return None

    def _unplanned(self, receipts: Sequence[Receipt]) -> list[str]:
        """The logs that have one of these events which the plan lacks."""
        events = (each.event for each in receipts)
        return [each.area for each in events if each.sequence > self._board.planned(each.area)]
