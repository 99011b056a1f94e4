"""An area as the day goes on: its events, and its share of the last plan."""

import threading
from collections import deque
from collections.abc import Iterable, Sequence
from copy import copy

from railstitch.area.live.alone import plan_alone
from railstitch.area.live.checking import Checker
from railstitch.area.live.facts import still_of_use, trains_in, with_event, with_facts
from railstitch.area.live.present import Present
from railstitch.area.live.record import Record
from railstitch.area.live.replanning import Replanning
from railstitch.area.live.resolving import resolve
from railstitch.area.railway.source import RailwaySource
from railstitch.model.area import Area
from railstitch.model.changes import AreaChange, Event
from railstitch.model.errors import InputError
from railstitch.model.live import AreaPlan, Habits
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement
from railstitch.model.replanning import Brief

_SOURCES_KEPT = 2
"""The railway as it is, and as a what-if has it."""


class LiveArea:
    """Any thread may call it."""

    def __init__(self, area: Area) -> None:
        self.area = area
        self.heard = 0
        """The sequence of the last event."""
        self.plan: AreaPlan | None = None
        self._events: tuple[Event, ...] = ()
        self._retired: frozenset[str] = frozenset()
        self._lock = threading.Lock()
        self._checker = Checker()
        self._sources: deque[RailwaySource] = deque(maxlen=_SOURCES_KEPT)
        self._terms: dict[str, LegTerms] = {}
        """By train, as the orchestrator last gave them."""

    def apply(self, event: Event) -> None:
        with self._lock:
            self._events, self.heard = with_event(self._events, event), event.sequence

    def in_force(self) -> tuple[Event, ...]:
        return self._events

    def trains_with_news(self) -> list[str]:
        """Those that an event names which the last plan did not know of."""
        heard = self.plan.heard if self.plan else 0
        return sorted({t for e in self._events if e.sequence > heard for t in trains_in(e)})

    def adopt(self, share: AreaPlan, now: int, retired: frozenset[str]) -> None:
        with self._lock:
            self.plan, self._retired = share, retired
            self._events = still_of_use(self._events, share, now, retired)

    def resolve(self, change: AreaChange, now: int) -> AreaChange | None:
        """The change's effect. Raises InputError if it cannot be."""
        area = self.trying((), now)
        return resolve(Present(area.record(), area._events, area.plan, area._retired, now), change)

    def plan_alone(
        self,
        now: int,
        seconds: float,
        habits: Habits,
        changes: Iterable[AreaChange] = (),
        stop: threading.Event | None = None,
    ) -> AreaPlan:
        """Around the last agreed crossings. Raises NoPlanError if no plan is found in the time."""
        area = self.trying(changes, now)
        record = area.record()
        return plan_alone(record, area.replanning, self._retired, now, seconds, habits, stop)

    def trying(
        self, changes: Iterable[AreaChange], now: int, plan: AreaPlan | None = None
    ) -> "LiveArea":
        """A copy that later events do not reach, with these changes and perhaps another plan."""
        with self._lock:
            other = copy(self)
        other.plan = plan or other.plan
        for number, change in enumerate(changes, 1):
            # Only a copy with no changes passes on the terms that it is given.
            other._terms = dict(other._terms)
            effect = other.resolve(change, now)
            event = Event(
                sequence=other.heard + number,
                request_id=f"change {number}",
                who="the what-if",
                at=now,
                change=change,
                effect=effect,
            )
            other._events = with_event(other._events, event)
        return other

    def source(self) -> RailwaySource:
        area = with_facts(self.area, self._events)
        source = next((each for each in list(self._sources) if each.area == area), None)
        if source is None:
            source = RailwaySource(area)
            self._sources.append(source)
        return source

    def record(self, movements: Sequence[Movement] | None = None) -> Record:
        source = self.source()
        terms = [
            self._terms.get(leg.train, own)
            for leg, own in zip(source.area.legs, source.own_terms(), strict=True)
        ]
        if movements is None:
            movements = self.plan.movements if self.plan else ()
        return Record(source, terms, movements)

    def unfit(self, brief: Brief) -> tuple[str, ...]:
        """The trains that cannot get to a boundary track on which the next area takes them."""
        source, found = self.source(), []
        for each in brief.legs:
            try:
                source.graph(source.area.legs[each.leg], each.terms)
            except InputError:
                found.append(source.area.legs[each.leg].train)
        return tuple(found)

    def replanning(self, brief: Brief) -> Replanning:
        legs = self.source().area.legs
        terms = {legs[each.leg].train: each.terms for each in brief.legs}
        self._terms.update(terms)
        for train in self._terms.keys() - terms.keys():
            self._terms.pop(train, None)
        last = self.plan or AreaPlan(area=self.area.id)
        known = {legs[each.leg].train for each in brief.legs if not each.is_new}
        record = self.record([each for each in last.movements if each.train in known])
        return Replanning(record, self._events, (last.heard, self.heard), brief, self._checker)
