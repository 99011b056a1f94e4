"""The areas' shares as one live plan, checked at the boundaries."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from railstitch.area.live.comparing import changed_in
from railstitch.checks.lineups import check_sides
from railstitch.checks.verdict import refuse_unsafe
from railstitch.checks.wording import local_time
from railstitch.model.changes import Event, PinCrossing
from railstitch.model.corridor import Chart
from railstitch.model.live import AreaPlan, LivePlan
from railstitch.model.plan import Crossing
from railstitch.orchestrator.journeys import Stage
from railstitch.orchestrator.live.link import Conclusion
from railstitch.orchestrator.live.roster import Roster


class Assembly:
    """`conclusions` are those of the areas that answer."""

    def __init__(
        self,
        chart: Chart,
        roster: Roster,
        base: LivePlan | None,
        conclusions: Mapping[int, Conclusion],
    ) -> None:
        self._chart, self._roster, self._conclusions = chart, roster, conclusions
        self._base, self._last = base, base or LivePlan(revision=0, now=0, areas=(), crossings=())

    def plan(
        self,
        revision: int,
        now: int,
        heard: int,
        orders: Sequence[Event],
        set_aside: Collection[tuple[str, str]],
    ) -> LivePlan:
        roster, last = self._roster, self._last
        areas = tuple(self._share(area, revision) for area in range(len(self._chart.areas)))
        crossings = tuple(sorted(self._crossings(), key=lambda each: (each.time, each.boundary)))
        in_force = {("", each.request_id) for each in orders} | {
            (each.share.area, one) for each in self._conclusions.values() for one in each.set_aside
        }
        silent = {each.area for each in areas if each.is_silent}
        gone = sum(
            c for a in last.areas for train, c in a.costs.items() if train in roster.retiring
        )
        plan = LivePlan(
            revision=revision,
            now=now,
            areas=areas,
            crossings=crossings,
            heard=heard,
            notices=(
                *(notice for each in areas for notice in self._silence(each, crossings)),
                *roster.notices,
                *self._pins_missed(orders, crossings),
            ),
            set_aside=frozenset(e for e in set_aside if e in in_force or e[0] in silent),
            retired=roster.retired,
            retired_cost=round(last.retired_cost + gone, 2),
        )
        return replace(plan, changed=changed_in(self._base, plan))

    def _share(self, area: int, revision: int) -> AreaPlan:
        if area in self._conclusions:
            return replace(self._conclusions[area].share, revision=revision)
        name, workings = self._chart.areas[area], self._roster.workings
        kept = {each.train for each in workings if any(s.area == area for s in each.stages)}
        last = self._last.share(name) or AreaPlan(area=name)
        return replace(
            last,
            movements=tuple(each for each in last.movements if each.train in kept),
            costs={train: cost for train, cost in last.costs.items() if train in kept},
            legs=tuple(each for each in last.legs if each.train in kept),
            is_silent=True,
        )

    def _crossings(self) -> Iterator[Crossing]:
        agreed = {(each.train, each.boundary): each for each in self._last.crossings}
        sent, taken = [], []
        for one, other in self._roster.crossings():
            sides = self._side(one, other, one, 1), self._side(one, other, other, 0)
            if sides[0] and sides[1]:
                sent.append(sides[0])
                taken.append(sides[1])
            key = one.outline.train, one.outline.leaves_by or ""
            if crossing := sides[0] or sides[1] or agreed.get(key):
                yield crossing
        refuse_unsafe(check_sides(sent, taken, self._chart.time_zone))

    def _side(self, one: Stage, other: Stage, own: Stage, end: int) -> Crossing | None:
        if own.area not in self._conclusions:
            return None
        gate = self._conclusions[own.area].gates[2 * own.leg + end]
        return Crossing(
            train=own.outline.train,
            boundary=one.outline.leaves_by or "",
            track=gate.track,
            time=gate.time,
            from_area=self._chart.areas[one.area],
            to_area=self._chart.areas[other.area],
        )

    def _silence(self, share: AreaPlan, crossings: Sequence[Crossing]) -> Iterator[str]:
        if not share.is_silent:
            return
        yield (
            f"Area {share.area} is silent. Its share is that of revision {share.revision}, and "
            "the others plan around its last agreed crossings."
        )
        passages = {each.train: each.passages for each in share.movements}
        for crossing in crossings:
            if share.area in (crossing.from_area, crossing.to_area):
                own = passages[crossing.train]
                agreed = own[-1].leave if share.area == crossing.from_area else own[0].enter
                if agreed != crossing.time:
                    yield (
                        f"Train {crossing.train} can cross {crossing.boundary} only at "
                        f"{self._when(crossing.time)}, not {self._when(agreed)}. {share.area} has "
                        "not agreed to that: call its desk."
                    )

    def _pins_missed(self, orders: Sequence[Event], crossings: Sequence[Crossing]) -> Iterator[str]:
        made = {(each.train, each.boundary): each for each in crossings}
        for pin in (each.effect for each in orders):
            if isinstance(pin, PinCrossing) and (crossing := made.get((pin.train, pin.boundary))):
                is_on_track = pin.track in (None, crossing.track)
                if crossing.time != pin.time or not is_on_track:
                    track = "" if is_on_track else f" on track {crossing.track}"
                    asked, time = self._when(pin.time), self._when(crossing.time)
                    yield (
                        f"Train {pin.train} is pinned to cross {pin.boundary} at {asked}, but "
                        f"does so{track} at {time}."
                    )

    def _when(self, time: int) -> str:
        return local_time(time, self._chart.time_zone)
