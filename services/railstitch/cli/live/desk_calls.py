"""What the desk's commands do."""

from collections.abc import AsyncGenerator, Awaitable, Callable, Sequence
from contextlib import aclosing
from dataclasses import replace
from functools import partial

from railstitch.cli.live import session
from railstitch.cli.live.options import DeskReach, Wish, Writing
from railstitch.cli.live.phrases import area_change
from railstitch.cli.live.tables import changes_text, show_notices, show_shares
from railstitch.cli.live.wording import clock_text, event_row, show_events, show_receipt
from railstitch.cli.screen import say
from railstitch.cli.status import bad_input
from railstitch.formats.mistakes import listed, quoted, suggestion
from railstitch.model.figures import counted
from railstitch.runtime.live.calling import Caller
from railstitch.runtime.live.history import area_events_of
from railstitch.v1 import desk_pb2 as wire
from railstitch.v1.live_plan_pb2 import DeskPlan
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import area_plan_from_wire


def run_at_desk(reach: DeskReach, work: Callable[["Desk"], Awaitable[int | None]]) -> None:
    async def connected() -> int | None:
        async with session.caller_at(_addresses(reach), reach) as caller:
            status = (await caller.call(wire.GetDeskStatusRequest())).status
            if reach.area not in (None, status.area):
                cause = f"that server is the desk of {quoted(status.area)}. Give the area's own."
                raise bad_input("--area", cause)
            return await work(Desk(caller, reach, status))

    session.run(connected)


def _addresses(reach: DeskReach) -> Sequence[str]:
    if (site := session.site_of(reach)) is None:
        return reach.server or ()
    if reach.area is None:
        if len(site.areas) > 1:
            raise bad_input("--area", f"say whose desk this is: {listed(site.areas, 'or')}.")
        return list(site.areas.values())
    if reach.area not in site.areas:
        cause = f"there is no area {quoted(reach.area)}.{suggestion(reach.area, site.areas)}"
        raise bad_input("--area", cause)
    return [site.areas[reach.area]]


class Desk:
    def __init__(self, caller: Caller, reach: DeskReach, status: wire.DeskStatus) -> None:
        self._caller, self._status = caller, status
        self._on = session.railway_of(status)
        self._answer = partial(session.answer, reach)

    async def submit(self, wish: Wish, writing: Writing) -> None:
        request = wire.SubmitChangeRequest(
            change=change_to_wire(wish(self._on)),
            revision=writing.revision,
            **session.signature(writing),
        )
        with session.in_doubt(request.request_id):
            receipt = (await self._caller.call(request)).receipt
        self._answer(receipt, lambda: show_receipt(receipt, self._on))
        if writing.wait:
            async with session.waiting_for_plan(self._caller), aclosing(self._plans(0)) as plans:
                async for plan in plans:
                    if plan.share.heard >= receipt.event.sequence:
                        break
            self._answer(plan, lambda: self._show_news(plan, self._status.revision, ()))
            session.insist_it_is_kept(request.request_id not in plan.set_aside)

    async def plan(self, train: str | None, with_ended: bool) -> None:
        plan = await session.first_plan(self._caller, wire.GetAreaPlanRequest())

        def show() -> None:
            made = self._on.clock(plan.plan.now)
            say(f"{self._status.area} in revision {plan.plan.revision}, made at {made}.")
            show_shares([area_plan_from_wire(plan.plan.share)], self._on, train, with_ended)
            show_notices([*self._warnings(), *plan.plan.share.notices])

        self._answer(plan.plan, show)

    async def watch(self, after: int, count: int | None) -> None:
        known: Sequence[str] = ()
        async for plan in session.at_most(count, self._plans(after)):
            self._answer(plan, partial(self._show_news, plan, after or plan.revision - 1, known))
            after, known = plan.revision, plan.share.notices

    async def events(self, after: int, count: int | None, in_force: bool) -> None:
        page = await area_events_of(self._caller, after, in_force=in_force, most=count)
        self._answer(page, lambda: show_events(page.events, self._on))

    async def follow(self, after: int, count: int | None) -> None:
        news = self._caller.watch(lambda: wire.WatchAreaEventsRequest(after_sequence=after))
        async for response in session.at_most(count, news):
            event, after = response.event, response.event.sequence
            row = event_row(event, replace(self._on, now=max(event.at, self._on.now)))
            self._answer(event, partial(say, "  ".join(map(str, row))))

    async def alone(self, phrases: Sequence[str], seconds: float, train: str | None) -> None:
        changes = [change_to_wire(area_change(each, self._on)) for each in phrases]
        request = wire.PlanAloneRequest(changes=changes, seconds=seconds)
        response = await self._caller.call(request, is_long=True)

        def show() -> None:
            say(f"{self._status.area} alone. No other area has agreed to this plan.")
            show_shares([area_plan_from_wire(response.plan)], self._on, train)
            show_notices(response.plan.notices)

        self._answer(response, show)

    async def move_clock(self, time: str) -> None:
        moved = await self._caller.call(wire.MoveDeskClockRequest(now=self._on.time(time, "TIME")))
        self._answer(
            moved, lambda: say(clock_text(self._status.clock, replace(self._on, now=moved.now)))
        )

    async def show_status(self) -> None:
        status = self._status

        def show() -> None:
            say(f"Area {status.area}. {clock_text(status.clock, self._on)}")
            plan = f"Revision {status.revision}" if status.revision else "No plan yet"
            say(f"{plan}, with {status.planned} of its {counted(status.heard, 'event')}.")
            if status.leader:
                say(f"It last heard from the leader at {status.leader}, in term {status.term}.")
            show_notices(self._warnings())

        self._answer(status, show)

    def _warnings(self) -> list[str]:
        warnings = []
        if self._status.is_cut_off:
            warnings.append("It is cut off, so its plan may be old. Try `railstitch desk alone`.")
        if not self._status.takes_changes:
            warnings.append("It takes no changes until it can reach its log on NATS.")
        return warnings

    async def _plans(self, after: int) -> AsyncGenerator[DeskPlan, None]:
        news = self._caller.watch(lambda: wire.WatchAreaPlanRequest(after_revision=after))
        async with aclosing(news):
            async for response in news:
                after = response.plan.revision
                yield response.plan

    def _show_news(self, plan: DeskPlan, since: int, known: Sequence[str]) -> None:
        made = replace(self._on, now=plan.now).clock(plan.now)
        say(f"Revision {plan.revision} at {made}: {changes_text(plan.changed, since)}.")
        show_notices(each for each in plan.share.notices if each not in known)
