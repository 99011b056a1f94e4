"""What the chief's commands do."""

from collections.abc import Awaitable, Callable, Sequence
from contextlib import aclosing
from dataclasses import replace
from functools import partial

from railstitch.cli.live import session, tables
from railstitch.cli.live.options import Building, Reach, Signed, Writing
from railstitch.cli.live.phrases import any_change
from railstitch.cli.live.standing import show_status
from railstitch.cli.live.wording import clock_text, show_events, show_receipt
from railstitch.cli.screen import complain, say
from railstitch.cli.status import FAILURE, SUCCESS
from railstitch.formats.mistakes import listed, quoted
from railstitch.model.changes import Change
from railstitch.model.figures import cost_text, counted
from railstitch.runtime.live.calling import Caller
from railstitch.runtime.live.history import events_of
from railstitch.runtime.live.watching import has_heard, live_plans, notices_of
from railstitch.v1 import chief_pb2 as wire
from railstitch.v1.chief_status_pb2 import ChiefStatus
from railstitch.v1.live_plan_pb2 import LivePlan, SetAside
from railstitch.v1.trial_pb2 import TrialChange
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import live_plan_from_wire


def run_as_chief(reach: Reach, work: Callable[["Chief"], Awaitable[int | None]]) -> None:
    async def connected() -> int | None:
        site = session.site_of(reach)
        addresses = [site.orchestrator] if site else reach.server or ()
        async with session.caller_at(addresses, reach) as caller:
            status = (await caller.call(wire.GetChiefStatusRequest())).status
            return await work(Chief(caller, reach, status))

    session.run(connected)


class Chief:
    def __init__(self, caller: Caller, reach: Reach, status: ChiefStatus) -> None:
        self.on = session.railway_of(status)
        self._caller, self._reach, self._status = caller, reach, status
        self._areas = [each.area for each in status.areas]
        self._answer = partial(session.answer, reach)

    def read(self, phrase: str) -> tuple[str, Change]:
        return any_change(phrase, self._areas, self.on)

    async def submit(self, area: str, change: Change, writing: Writing) -> None:
        request = wire.SubmitChiefChangeRequest(
            area=area,
            change=change_to_wire(change),
            revision=writing.revision,
            **session.signature(writing),
        )
        with session.in_doubt(request.request_id):
            receipt = (await self._caller.call(request)).receipt
        self._answer(receipt, lambda: show_receipt(receipt, self.on))
        if writing.wait:
            plans = live_plans(self._caller, with_movements=self._reach.json)
            async with session.waiting_for_plan(self._caller), aclosing(plans):
                async for plan in plans:
                    if has_heard(plan, receipt.event):
                        break
            self._answer(plan, lambda: self._show_news(plan, self._status.revision, ()))
            own = SetAside(area=area, request_id=request.request_id)
            session.insist_it_is_kept(own not in plan.set_aside)

    async def plan(self, train: str | None, with_ended: bool) -> None:
        plan = (await session.first_plan(self._caller, wire.GetLivePlanRequest())).plan

        def show() -> None:
            made = self.on.clock(plan.now)
            say(f"Revision {plan.revision}, made at {made}, costs {cost_text(plan.cost)}.")
            tables.show_shares(live_plan_from_wire(plan).areas, self.on, train, with_ended)
            tables.show_notices(notices_of(plan))

        self._answer(plan, show)

    async def lineups(self, boundary: str, with_past: bool) -> None:
        if not self._status.revision:
            await session.first_plan(self._caller, wire.GetLineupsRequest())
        response = await self._caller.call(wire.GetLineupsRequest(boundary=boundary))
        self._answer(response, lambda: tables.show_lineups(response, self.on, with_past))

    async def watch(self, after: int, count: int | None) -> None:
        known: Sequence[str] = ()
        plans = live_plans(self._caller, after, with_movements=self._reach.json)
        async for plan in session.at_most(count, plans):
            self._answer(plan, partial(self._show_news, plan, after or plan.revision - 1, known))
            after, known = plan.revision, notices_of(plan)

    async def replan(self, seconds: float) -> None:
        done = await self._caller.call(wire.ReplanRequest(refine_seconds=seconds), is_long=True)
        costs = f"costs {cost_text(done.cost)}; before the search, {cost_text(done.cost_before)}"
        ending = " The search was cancelled." if done.was_cancelled else ""
        self._answer(done, lambda: say(f"Revision {done.revision} {costs}.{ending}"))

    async def cancel(self, trial: str) -> None:
        done = await self._caller.call(wire.CancelPlanningRequest(trial_id=trial))
        stopped = counted(done.cancelled, "search or what-if", "searches and what-ifs")
        self._answer(done, lambda: say(f"Stopped {stopped}."))

    async def what_if(self, phrases: Sequence[str], seconds: float, building: Building) -> None:
        changes = [
            TrialChange(area=a, change=change_to_wire(c)) for a, c in map(self.read, phrases)
        ]
        request = wire.TryChangesRequest(
            changes=changes,
            refine_seconds=seconds,
            revision=building.revision,
            **session.signature(building),
        )
        trial = (await self._caller.call(request, is_long=True)).trial
        self._answer(trial, lambda: tables.show_trial(trial, self.on))

    async def compare(self, trial_id: str) -> None:
        trial = (await self._caller.call(wire.GetTrialRequest(trial_id=trial_id))).trial
        self._answer(trial, lambda: tables.show_trial(trial, self.on))

    async def publish(self, trial: str, signed: Signed) -> None:
        request = wire.PublishTrialRequest(trial_id=trial, **session.signature(signed))
        with session.in_doubt(request.request_id):
            done = await self._caller.call(request, is_long=True)

        def show() -> None:
            for receipt in done.receipts:
                show_receipt(receipt, self.on)
            say(f"Published as revision {done.revision}.")

        self._answer(done, show)

    async def discard(self, trial: str) -> None:
        done = await self._caller.call(wire.DiscardTrialRequest(trial_id=trial))
        words = "Discarded the" if done.existed else "There is no"
        self._answer(done, lambda: say(f"{words} what-if {quoted(trial)}."))

    async def history(
        self,
        areas: Sequence[str],
        train: str | None,
        who: str | None,
        in_force: bool,
        last: int | None,
    ) -> int:
        logs = [each if each != "corridor" or each in self._areas else "" for each in areas]
        request = wire.ListEventsRequest(logs=logs, in_force=in_force)
        record = await events_of(self._caller, request, train, who, last)
        self._answer(record, lambda: show_events(record.events, self.on))
        if record.silent:
            complain(f"The events of {listed(record.silent)} are missing: there was no answer.")
        return FAILURE if record.silent else SUCCESS

    async def move_clock(self, time: str) -> None:
        request = wire.MoveCorridorClockRequest(now=self.on.time(time, "TIME"))
        moved = await self._caller.call(request)
        later = replace(self.on, now=moved.now)
        self._answer(moved, lambda: say(clock_text(self._status.clock, later)))

    async def show_status(self) -> None:
        self._answer(self._status, lambda: show_status(self._status, self.on))

    def _show_news(self, plan: LivePlan, since: int, known: Sequence[str]) -> None:
        made = replace(self.on, now=plan.now).clock(plan.now)
        changes = tables.changes_text(plan.changed, since)
        say(f"Revision {plan.revision} at {made} costs {cost_text(plan.cost)}: {changes}.")
        tables.show_notices(each for each in notices_of(plan) if each not in known)
