"""What a live desk knows, and the one way in which that is changed."""

import asyncio
import math
import time
from collections.abc import Callable, Sequence

from railstitch.area.live.area import LiveArea
from railstitch.model.area import Area
from railstitch.model.changes import Change, Event
from railstitch.runtime import metrics
from railstitch.runtime.live.clock import Clock
from railstitch.runtime.live.ledger import Ledger
from railstitch.runtime.live.protocol import CLOCKS
from railstitch.runtime.live.refusals import unavailable
from railstitch.runtime.live.settings import LiveSettings
from railstitch.runtime.live.waiting import Bell
from railstitch.runtime.live.writes import Write, area_change, check_fresh
from railstitch.v1.change_pb2 import Receipt
from railstitch.v1.desk_pb2 import DeskStatus
from railstitch.v1.stored_pb2 import StoredHandout, StoredSnapshot
from railstitch.wire.stored import share_in

_OPENING_SECONDS = 3
"""A write waits so long for a desk that is still reading its log."""
_HANDOUT_SECONDS = 1
"""A chief may see a revision a moment before the desk is handed it."""


class Desk:
    def __init__(self, area: Area, settings: LiveSettings) -> None:
        self.area, self.settings = area, settings
        self.live = LiveArea(area)
        self.bell = Bell()
        self.clock = Clock(settings.clock, area.start)
        self.ledger = Ledger(area.id, self, self.clock, self.bell)
        self.handout = StoredHandout()
        self.term, self.leader = 0, ""
        self.is_loaded = False
        self.is_connected: Callable[[], bool] = lambda: False
        self._led_at = -math.inf
        self._takes_any_plan = True

    @property
    def revision(self) -> int:
        return self.handout.plan.revision

    def apply(self, event: Event) -> None:
        self.live.apply(event)

    def in_force(self) -> Sequence[Event]:
        return self.live.in_force()

    def extras(self) -> StoredSnapshot:
        return StoredSnapshot(handout=self.handout if self.revision else None)

    def follow(self, term: int, leader: str, now: int) -> None:
        if term > self.term:
            # A new leader has read the store's last plan, which after a restore is an older one.
            self._takes_any_plan = True
        self.term, self.leader, self._led_at = term, leader, time.monotonic()
        self.clock.reach(now)

    def adopt(self, handout: StoredHandout) -> None:
        if handout.plan.revision > self.revision or self._takes_any_plan:
            self.live.adopt(share_in(handout), handout.plan.now, frozenset(handout.retired))
            self.handout = handout
            self._takes_any_plan = not self.term
            self.clock.reach(handout.plan.now)
            self.bell.ring()
            share = handout.plan.share
            metrics.plan_is(self.revision, sum(share.costs.values()), share.is_silent)

    async def submit(self, write: Write) -> Receipt:
        area_change(write.change, "change")
        if receipt := self.ledger.repeat_of(write):
            return receipt
        await self.bell.until(lambda: self.is_loaded or not self.is_connected(), _OPENING_SECONDS)
        if not self.is_connected():
            raise unavailable(
                f"area {self.area.id} is cut off from NATS, where its changes are stored. "
                "Send the same request again later. PlanAlone can try the change meanwhile."
            )
        if not self.is_loaded:
            raise unavailable(
                f"area {self.area.id} has not yet read its log. That needs JetStream, and an "
                "orchestrator that has been run with --live. Send the same request again later."
            )
        await self.bell.until(lambda: self.revision >= write.revision, _HANDOUT_SECONDS)
        return await self.ledger.submit(write, self._resolve)

    def status(self) -> DeskStatus:
        return DeskStatus(
            area=self.area.id,
            now=self.clock.now,
            clock=CLOCKS.to_wire(self.clock.kind),
            time_zone=self.area.time_zone,
            units=self.area.units,
            takes_changes=self.is_loaded and self.is_connected(),
            heard=self.ledger.heard,
            revision=self.revision,
            planned=self.handout.plan.share.heard,
            leader=self.leader,
            term=self.term,
            is_cut_off=time.monotonic() - self._led_at > self.settings.silence_seconds,
        )

    async def _resolve(self, write: Write, now: int) -> Change | None:
        check_fresh(write.change, write.revision, self.revision, self.handout.plan.changed)
        return await asyncio.to_thread(self.live.resolve, area_change(write.change, "change"), now)
