"""Turns live plans and what-ifs into what the browser draws."""

import asyncio
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import msgspec

from railstitch.console.live.choices import Json, train_choices
from railstitch.console.live.logs import Logs
from railstitch.console.live.reading import Reader, Reading
from railstitch.console.live.source import Source, Trial
from railstitch.console.shapes import Remark, View
from railstitch.console.view import check_remarks, live_view
from railstitch.model.changes import Event
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.live import LivePlan

_UNEXPLAINED = "This plan's holds cannot be explained. The console's log has the reason."


class Studio:
    """For the whole corridor, or for one desk's area. All who watch that share its work."""

    def __init__(self, corridor: Corridor, area: str = "") -> None:
        self.corridor = _only(corridor, area) if area else corridor
        self._reader, self._logs = Reader(self.corridor, is_whole=not area), Logs()
        self._last: tuple[LivePlan, bytes] | None = None
        self._turn = asyncio.Lock()

    def blank(self, now: int = 0) -> Json:
        """Without a plan."""
        now = now or min(area.start for area in self.corridor.areas.values())
        view = live_view(self.corridor, None, None, now=now, title=self.corridor.chart.name)
        return {"revision": 0, "view": view, "trains": [], "notices": [], "set_aside": []}

    async def latest(self, source: Source) -> bytes:
        """As JSON. Each watcher reads the plan in their own name, but it is drawn only once."""
        async with self._turn:
            plan = await source.plan()
            if self._last is None or self._last[0] != plan:
                events = await self._events_for(source, plan)
                self._last = plan, await asyncio.to_thread(self._picture, plan, events)
            return self._last[1]

    async def what_if(self, source: Source, trial: Trial) -> bytes:
        events = await self._events_for(source, trial.plan)
        for area, event in _as_events(trial):
            events[area].append(event)
        return await asyncio.to_thread(self._what_if, trial, events)

    async def _events_for(self, source: Source, plan: LivePlan) -> dict[str, list[Event]]:
        heard = {"": plan.heard} | {share.area: share.heard for share in plan.areas}
        return await self._logs.read(source, heard)

    def _picture(self, plan: LivePlan, events: Mapping[str, Sequence[Event]]) -> bytes:
        reading = self._reader.read(plan, events)
        return msgspec.json.encode(
            {
                "revision": plan.revision,
                "view": self._view(plan, reading),
                "trains": train_choices(reading.known, plan),
                "notices": _notices(plan, reading),
                "set_aside": sorted(plan.set_aside),
            }
        )

    def _what_if(self, trial: Trial, events: Mapping[str, Sequence[Event]]) -> bytes:
        reading = self._reader.read(trial.plan, events)
        return msgspec.json.encode(
            {
                "revision": trial.revision,
                "good_until": trial.good_until,
                "comparison": trial.comparison,
                "graph": self._view(trial.plan, reading)["graph"],
                "faults": [str(each) for each in reading.faults],
                "notices": _notices(trial.plan, reading),
            }
        )

    def _view(self, plan: LivePlan, reading: Reading) -> View:
        return live_view(
            reading.known,
            plan.plan,
            reading.briefing,
            now=plan.now,
            title=self.corridor.chart.name,
            cost=plan.cost,
            faults=check_remarks(reading.faults),
            notices=[Remark(kind="notice", text=t, trains=[]) for t in _notices(plan, reading)],
        )


def _only(corridor: Corridor, area: str) -> Corridor:
    chart, own = corridor.chart, corridor.areas[area]
    boundaries = {id: each for id, each in chart.boundaries.items() if area in each.areas}
    chart = replace(chart, name=own.name, units=own.units, areas=(area,), boundaries=boundaries)
    return Corridor(chart=chart, areas={area: own})


def _notices(plan: LivePlan, reading: Reading) -> list[str]:
    own = (each for share in plan.areas for each in share.notices)
    return list(dict.fromkeys([*plan.notices, *own, *([] if reading.briefing else [_UNEXPLAINED])]))


def _as_events(trial: Trial) -> Iterator[tuple[str, Event]]:
    """Each with its log. Their sequence is one that every plan has heard."""
    now = trial.plan.now
    for area, change in trial.changes:
        if isinstance(change, Closure | SlowOrder):
            change = replace(change, start=max(change.start, now))
        yield area, Event(sequence=0, request_id="", who="", at=now, change=change, effect=change)
