"""A live corridor with the real areas and the real replanning, but no network and no store."""

import asyncio
from dataclasses import replace

from railstitch.area.live.area import LiveArea
from railstitch.area.live.endpoint import LiveEndpoint
from railstitch.area.live.facts import as_reported
from railstitch.checks.area import check_area
from railstitch.checks.corridor import check_corridor
from railstitch.engine.warmup import warm_up
from railstitch.model.changes import DelayReport, Event, PositionReport
from railstitch.model.layout import Closure
from railstitch.model.live import Habits
from railstitch.orchestrator.live.orders import resolve_order
from railstitch.orchestrator.live.replanning import replan
from tests.railways import clock, corridor, eastbound, minutes


class Day:
    """Every plan goes through the independent check, from the folders and the logs."""

    def __init__(self, corridor, **habits):
        warm_up()
        self.corridor, self.habits = corridor, Habits(**habits)
        self.areas = {id: LiveArea(area) for id, area in corridor.areas.items()}
        self.logs = {id: [] for id in (*corridor.areas, None)}
        self.now = min(area.start for area in corridor.areas.values())
        self.silent, self.plan = set(), None
        self.replan()

    def at(self, time):
        self.now = clock(time)
        return self

    def tell(self, area, change):
        """A desk's change, or with no area a chief's. Gives the event."""
        log = self.logs[area]
        if area is None:
            effect = resolve_order(change, self.corridor.chart, self.plan, log, self.now)
        else:
            effect = self.areas[area].resolve(change, self.now)
        number = len(log) + 1
        fields = {"request_id": f"{area}-{number}", "who": "a desk", "at": self.now}
        log.append(Event(sequence=number, change=change, effect=effect, **fields))
        if area is not None:
            self.areas[area].apply(log[-1])
        return log[-1]

    def after(self, area, change):
        self.tell(area, change)
        return self.replan()

    def what_if(self, **options):
        endpoints = {id: LiveEndpoint(area) for id, area in self.areas.items()}
        return asyncio.run(
            replan(
                self.corridor.chart,
                lambda area, question: endpoints[area].answer(question),
                self.plan,
                revision=self.plan.revision + 1 if self.plan else 1,
                now=self.now,
                habits=self.habits,
                orders=self.logs[None],
                silent=self.silent,
                **options,
            )
        )

    def replan(self, **options):
        self.plan = plan = self.what_if(**options)
        shares = [share for share in plan.areas if not share.is_silent]
        areas = {
            share.area: as_reported(self.corridor.areas[share.area], self.logs[share.area], share)
            for share in shares
        }
        if self.silent or any("only in part" in each for each in plan.notices):
            paces = {(g.train, g.enters_by): g.paces for each in plan.areas for g in each.legs}
            verdicts = [
                check_area(
                    areas[share.area],
                    share.movements,
                    onward={g.train: paces.get((g.train, g.leaves_by)) or {} for g in share.legs},
                )
                for share in shares
            ]
        else:
            verdicts = [check_corridor(replace(self.corridor, areas=areas), plan.plan)]
        faults = [str(fault) for verdict in verdicts for fault in verdict.faults]
        assert not faults, faults
        for share in shares:
            self.areas[share.area].adopt(share, self.now, plan.retired)
        return plan

    def passages(self, train, area="T1"):
        """By track."""
        (movement,) = (each for each in self.plan.share(area).movements if each.train == train)
        return {each.track: each for each in movement.passages}

    def ends(self, train):
        return max(m.passages[-1].leave for m in self.plan.plan.movements if m.train == train)

    def trains(self):
        return sorted({each.train for each in self.plan.plan.movements})

    def past(self, until):
        """Every track that a train has entered before a time, and when."""
        movements = self.plan.plan.movements
        return {
            (m.train, m.area, p.track, p.enter)
            for m in movements
            for p in m.passages
            if p.enter < clock(until)
        }


def alone(**habits):
    """M1 runs from 10:00 to 10:50. It crosses into Y at 10:22, and into T2 at 10:28."""
    return Day(corridor(eastbound("M1")), **habits)


def report(train, track, time):
    return PositionReport(train=train, track=track, time=clock(time))


def late(train, by):
    return DelayReport(train=train, seconds=minutes(by))


def closed(track, start, end):
    return Closure(track=track, start=clock(start), end=clock(end))
