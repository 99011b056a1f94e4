"""One area, from its DeskService. A desk's what-if is a plan of its area alone."""

from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import aclosing, asynccontextmanager
from dataclasses import dataclass, replace

from grpc import StatusCode

from railstitch.area.live.comparing import compare
from railstitch.console.live.source import Events, Standing, Trial
from railstitch.console.live.standing import desk_standing
from railstitch.model.changes import Tried
from railstitch.model.live import LivePlan
from railstitch.runtime.live import writes
from railstitch.runtime.live.calling import Caller
from railstitch.runtime.live.history import area_events_of
from railstitch.runtime.live.refusals import RefusedError
from railstitch.v1 import desk_pb2 as wire
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import area_plan_from_wire
from railstitch.wire.plan import crossing_from_wire

_TRIALS_KEPT = 16


@dataclass
class Kept:
    """A desk's service keeps no what-if, so the console does."""

    trial: Trial
    is_begun: bool = False
    """Some of its changes may be stored, so it is past refusing for being stale."""


class DeskSource:
    def __init__(self, caller: Caller, who: str, area: str, trials: dict[str, Kept]) -> None:
        self._caller, self._who, self._area, self._trials = caller, who, area, trials

    @asynccontextmanager
    async def twin(self) -> AsyncIterator["DeskSource"]:
        async with self._caller.twin() as caller:
            yield DeskSource(caller, self._who, self._area, self._trials)

    async def standing(self) -> Standing:
        return desk_standing((await self._caller.call(wire.GetDeskStatusRequest())).status)

    async def watch(self, ring: Callable[[], None]) -> None:
        async with aclosing(self._caller.watch(wire.WatchAreaPlanRequest)) as news:
            async for _ in news:
                ring()

    async def plan(self) -> LivePlan:
        plan = (await self._caller.call(wire.GetAreaPlanRequest())).plan
        if plan.share.area != self._area:
            cause = f"the console's address for {self._area} is that of {plan.share.area}."
            raise RefusedError(StatusCode.FAILED_PRECONDITION, f"{cause} Mend its --desk.")
        return LivePlan(
            revision=plan.revision,
            now=plan.now,
            areas=(area_plan_from_wire(plan.share),),
            crossings=tuple(map(crossing_from_wire, plan.crossings)),
            changed=dict(sorted(plan.changed.items())),
            set_aside=frozenset((self._area, each) for each in plan.set_aside),
        )

    async def events(self, after: Mapping[str, int], *, in_force: bool = False) -> Events:
        found = await area_events_of(self._caller, after[self._area], in_force=in_force)
        return Events(found.events)

    async def attempt(
        self, id: str, revision: int, changes: Sequence[Tried], seconds: float
    ) -> Trial:
        if any(area != self._area for area, _ in changes):
            reason = f"a desk of {self._area} may change only that area. Ask a chief."
            raise RefusedError(StatusCode.PERMISSION_DENIED, reason)
        if id not in self._trials:
            self._trials[id] = Kept(await self._plan_alone(revision, changes, seconds))
            if len(self._trials) > _TRIALS_KEPT:
                del self._trials[next(iter(self._trials))]
        if self._trials[id].trial.changes != changes:
            reason = "that what-if has other changes. Give this one another id."
            raise RefusedError(StatusCode.ALREADY_EXISTS, reason)
        return self._trials[id].trial

    async def _plan_alone(self, revision: int, changes: Sequence[Tried], seconds: float) -> Trial:
        base = await self.plan()
        for _, change in changes:
            writes.check_fresh(change, revision, base.revision, base.changed)
        request = wire.PlanAloneRequest(
            changes=[change_to_wire(change) for _, change in changes], seconds=seconds
        )
        alone = await self._caller.call(request, is_long=True)
        plan = replace(base, now=alone.now, areas=(area_plan_from_wire(alone.plan),), crossings=())
        return Trial(
            revision=base.revision,
            good_until=alone.good_until,
            changes=changes,
            plan=plan,
            comparison=compare(base, plan),
        )

    async def publish(self, id: str) -> None:
        if (kept := self._trials.get(id)) is None:
            reason = (
                "the console no longer has this what-if. If you have pressed Publish before, its "
                "changes may be stored: see what is in force before you try them again."
            )
            raise RefusedError(StatusCode.NOT_FOUND, reason)
        if not kept.is_begun:
            await self._check_fresh(kept.trial)
            kept.is_begun = True
        for number, (_, change) in enumerate(kept.trial.changes, 1):
            request = wire.SubmitChangeRequest(
                request_id=f"{id}/{number}", change=change_to_wire(change), who=self._who
            )
            await self._caller.call(request)

    async def _check_fresh(self, trial: Trial) -> None:
        if (await self.standing()).now > trial.good_until:
            reason = "the railway's time has moved on since this what-if. Try its changes again."
            raise RefusedError(StatusCode.ABORTED, reason)
        named = [train for _, change in trial.changes for train in writes.trains_of(change)]
        altered = [each.train for each in trial.comparison.trains]
        writes.check_unchanged([*named, *altered], trial.revision, (await self.plan()).changed)

    async def discard(self, id: str) -> None:
        self._trials.pop(id, None)
