"""The same day with nobody improving the plan across areas, in one process.

After an event, trains keep their tracks and their order, and wait until the line-ups match. A new
train is fitted in along its whole journey. Then each desk whose share has changed plans again by
itself, from its own events and the line-up's entry times, to get its trains out at least cost. It
may move its meets and its times at a boundary, and the neighbours wait in turn.

It may not change the order of a line-up: done by one desk alone, that nearly always deadlocks with
the neighbour's plan. Real desks settle such changes by telephone, and so would do better than this.
"""

from dataclasses import replace

from benchmarks.live.record import Record
from railstitch.area.live.alone import plan_alone
from railstitch.area.live.area import LiveArea
from railstitch.area.live.endpoint import LiveEndpoint
from railstitch.area.live.replanning import Replanning
from railstitch.cli.live.feeding import LONGEST_STEP
from railstitch.model.changes import Event
from railstitch.model.corridor import Corridor
from railstitch.model.errors import InputError
from railstitch.model.live import AreaPlan, Habits, LivePlan, NoPlanError
from railstitch.model.replanning import Brief
from railstitch.orchestrator.live.replanning import replan
from railstitch.synthetic.day import Message, SimulatedDay
from railstitch.wire.stored import packed, whole_plan_to_wire

_HABITS = Habits()


class DesksAlone:
    """A desk searches for so many `seconds` at a time. With 0, trains only ever wait."""

    def __init__(self, corridor: Corridor, seconds: float) -> None:
        self.record = Record(events={area: [] for area in corridor.areas})
        self.taken = self.deadlocked = 0
        """How many of the desks' own plans."""
        self._chart, self._seconds = corridor.chart, seconds
        self._areas = {name: LiveArea(area) for name, area in corridor.areas.items()}
        self._endpoints = {name: LiveEndpoint(area) for name, area in self._areas.items()}
        self._seen: set[str] = set()
        self._plan: LivePlan | None = None

    async def run(self, day: SimulatedDay) -> None:
        await self._replan(day.now)
        while (message := day.advance(self._plan, day.now + LONGEST_STEP)) or day.now < day.end:
            if message is None or self._take(message):
                await self._replan(day.now)

    def _take(self, message: Message) -> bool:
        if message.request_id in self._seen:
            return False
        area = self._areas[message.area]
        try:
            effect = area.resolve(message.change, message.now)
        except InputError as error:
            self.record.refusals.append(str(error))
            return False
        event = Event(
            sequence=area.heard + 1,
            request_id=message.request_id,
            who="replay",
            at=message.now,
            change=message.change,
            effect=effect,
        )
        area.apply(event)
        self._seen.add(message.request_id)
        self.record.events[message.area].append(event)
        return True

    async def _replan(self, now: int) -> None:
        before = self._plan
        plan = await self._matched(before, now)
        changed = [
            share.area
            for number, share in enumerate(plan.areas)
            if before is None or share.movements != before.areas[number].movements
        ]
        for area in changed if self._seconds else ():
            try:
                own = self._own_plan(self._areas[area], now)
                shares = tuple(own if each.area == area else each for each in plan.areas)
                if shares != plan.areas:
                    plan = await self._matched(replace(plan, areas=shares), now)
                    self.taken += 1
            except NoPlanError:
                self.deadlocked += 1
        self.record.plans.append(packed(whole_plan_to_wire(plan)))

    async def _matched(self, base: LivePlan | None, now: int) -> LivePlan:
        self._plan = plan = await replan(
            self._chart,
            lambda area, question: self._endpoints[area].answer(question),
            base,
            revision=base.revision + 1 if base else 1,
            now=now,
            habits=_HABITS,
            may_improve=False,
        )
        for share in plan.areas:
            self._areas[share.area].adopt(share, now, plan.retired)
        return plan

    def _own_plan(self, area: LiveArea, now: int) -> AreaPlan:
        """Unlike a desk that is cut off, it may send trains on sooner or later than was agreed."""
        last = area.plan
        assert last is not None
        trains = {each.train for each in last.movements}
        legs = area.source().area.legs

        def begin(brief: Brief) -> Replanning:
            own = (each for each in brief.legs if legs[each.leg].train in trains)
            # An exit with a time keeps its place in the line-up. At no rate, missing it is free.
            free = (replace(each, exit=replace(each.exit, time=now)) for each in own)
            return area.replanning(replace(brief, legs=tuple(free), rate=0))

        share = plan_alone(area.record(), begin, (), now, self._seconds, _HABITS, None)
        return last if share.movements == last.movements else share
