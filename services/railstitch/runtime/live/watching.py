"""The corridor's plans as they are published."""

from collections.abc import AsyncGenerator
from contextlib import aclosing

from railstitch.runtime.live.calling import Caller
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.v1.chief_pb2 import WatchLivePlanRequest
from railstitch.v1.live_plan_pb2 import LivePlan


async def live_plans(
    chief: Caller, after: int = 0, *, with_movements: bool = True
) -> AsyncGenerator[LivePlan, None]:
    news = chief.watch(
        lambda: WatchLivePlanRequest(after_revision=after, without_movements=not with_movements)
    )
    async with aclosing(news):
        async for response in news:
            if response.HasField("plan"):
                after = response.plan.revision
                yield response.plan


def has_heard(plan: LivePlan, event: LiveEvent) -> bool:
    heard = {"": plan.heard} | {share.area: share.heard for share in plan.areas}
    return heard.get(event.area, 0) >= event.sequence


def notices_of(plan: LivePlan) -> list[str]:
    own = (each for share in plan.areas for each in share.notices)
    return [*plan.notices, *own]
