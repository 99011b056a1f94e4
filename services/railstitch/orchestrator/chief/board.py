"""What an orchestrator knows of the corridor, whether it leads or stands by."""

import asyncio

from railstitch.model.corridor import Chart
from railstitch.model.live import LivePlan
from railstitch.orchestrator.chief.latency import Latency
from railstitch.runtime import metrics
from railstitch.runtime.live.clock import Clock
from railstitch.runtime.live.settings import LiveSettings
from railstitch.runtime.live.waiting import Bell
from railstitch.runtime.store import Log
from railstitch.v1 import live_plan_pb2 as wire
from railstitch.v1.stored_pb2 import StoredPlan
from railstitch.wire.live_plan import live_plan_to_wire
from railstitch.wire.stored import unpacked, whole_plan_from_wire


class Board:
    def __init__(self, chart: Chart, settings: LiveSettings) -> None:
        self.chart, self.settings = chart, settings
        self.bell = Bell()
        self.clock = Clock(settings.clock)
        self.latency = Latency()
        self.plan: LivePlan | None = None
        """The last that was published."""
        self.address = ""
        self.leader = ""
        """The address in the lease, as last seen."""
        self._on_wire: wire.LivePlan | None = None

    @property
    def revision(self) -> int:
        return self.plan.revision if self.plan else 0

    def post(self, plan: LivePlan | None) -> None:
        self.plan, self._on_wire = plan, None
        self.clock.reach(plan.now if plan else 0)
        self.bell.ring()
        self.latency.published(self.planned)
        if plan:
            metrics.plan_is(plan.revision, plan.cost, sum(each.is_silent for each in plan.areas))

    def plan_on_wire(self) -> wire.LivePlan:
        """Converted once, however many watch."""
        assert self.plan
        if self._on_wire is None:
            self._on_wire = live_plan_to_wire(self.plan)
        return self._on_wire

    def planned(self, log: str) -> int:
        """The last event that the plan takes into account, of an area or, for "", of the chiefs."""
        part = self.plan.share(log) if self.plan and log else self.plan
        return part.heard if part else 0


async def last_plan(plans: Log) -> LivePlan | None:
    if (record := await plans.last()) is None:
        return None
    return await asyncio.to_thread(lambda: whole_plan_from_wire(unpacked(StoredPlan, record.data)))
