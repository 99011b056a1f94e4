"""The whole corridor, from ChiefService."""

import asyncio
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import aclosing, asynccontextmanager, suppress

from railstitch.area.live.comparing import Comparison, TrainChange
from railstitch.console.live.source import Events, Standing, Trial
from railstitch.console.live.standing import corridor_standing
from railstitch.model.changes import Tried
from railstitch.model.live import LivePlan
from railstitch.runtime.live.calling import Caller, CallError
from railstitch.runtime.live.history import events_of
from railstitch.v1 import chief_pb2 as wire
from railstitch.v1.chief_status_pb2 import ChiefStatus
from railstitch.v1.trial_pb2 import TrialChange
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import live_plan_from_wire
from railstitch.wire.records import values_of


class ChiefSource:
    def __init__(self, caller: Caller, who: str) -> None:
        self._caller, self._who = caller, who

    @asynccontextmanager
    async def twin(self) -> AsyncIterator["ChiefSource"]:
        async with self._caller.twin() as caller:
            yield ChiefSource(caller, self._who)

    async def standing(self) -> Standing:
        status = await self._status()
        if not (status.is_leader and status.is_connected):
            with suppress(CallError):
                await self._find_leader()
                status = await self._status()
        return corridor_standing(status)

    async def _status(self) -> ChiefStatus:
        response: wire.GetChiefStatusResponse = await self._caller.call(
            wire.GetChiefStatusRequest()
        )
        return response.status

    async def _find_leader(self) -> None:
        """Only the leader answers this, so the caller goes on until it is there."""
        await self._caller.call(wire.ListEventsRequest(logs=[""], in_force=True, limit=1))

    async def watch(self, ring: Callable[[], None]) -> None:
        request = wire.WatchLivePlanRequest(with_status=True, without_movements=True)
        async with aclosing(self._caller.watch(lambda: request)) as news:
            async for _ in news:
                ring()

    async def plan(self) -> LivePlan:
        response = await self._caller.call(wire.GetLivePlanRequest())
        return await asyncio.to_thread(live_plan_from_wire, response.plan)

    async def events(self, after: Mapping[str, int], *, in_force: bool = False) -> Events:
        request = wire.ListEventsRequest(logs=after, after=after, in_force=in_force)
        found = await events_of(self._caller, request)
        return Events(found.events, list(found.silent))

    async def attempt(
        self, id: str, revision: int, changes: Sequence[Tried], seconds: float
    ) -> Trial:
        request = wire.TryChangesRequest(
            request_id=id,
            revision=revision,
            changes=[TrialChange(area=area, change=change_to_wire(c)) for area, c in changes],
            refine_seconds=seconds,
            who=self._who,
        )
        trial = (await self._caller.call(request, is_long=True)).trial
        found = trial.comparison
        trains = map(values_of, found.trains)
        return Trial(
            revision=trial.revision,
            good_until=trial.good_until,
            changes=changes,
            plan=await asyncio.to_thread(live_plan_from_wire, trial.plan),
            comparison=Comparison(
                cost_before=found.cost_before,
                cost_after=found.cost_after,
                trains=tuple(TrainChange(**each) for each in trains),
            ),
        )

    async def publish(self, id: str) -> int:
        request = wire.PublishTrialRequest(request_id=id, trial_id=id, who=self._who)
        done: wire.PublishTrialResponse = await self._caller.call(request, is_long=True)
        return done.revision

    async def discard(self, id: str) -> None:
        await self._caller.call(wire.CancelPlanningRequest(trial_id=id))
        await self._caller.call(wire.DiscardTrialRequest(trial_id=id))
