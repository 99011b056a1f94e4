"""The state of an area that a change is judged against."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NoReturn

from railstitch.area.live.record import Pushed, Record
from railstitch.checks.wording import local_time
from railstitch.engine.pushing import Orders
from railstitch.formats.mistakes import listed, quoted, refusal, suggestion
from railstitch.model.changes import Event
from railstitch.model.limits import FASTEST_KMH, SLOWEST_KMH
from railstitch.model.live import FURTHEST_AHEAD, AreaPlan
from railstitch.model.plan import Movement
from railstitch.model.units import HOUR

_DAY = 24 * HOUR


class Present:
    """Its methods raise InputError for what is not there or cannot be."""

    def __init__(
        self,
        record: Record,
        events: Sequence[Event],
        plan: AreaPlan | None,
        retired: Collection[str],
        now: int,
    ) -> None:
        self._heard, self._retired = plan.heard if plan else 0, retired
        self.record, self.area, self.events, self.now = record, record.area, events, now
        self._movements = {each.train: each for each in plan.movements} if plan else {}

    @cached_property
    def pushed(self) -> Pushed:
        """The last plan, with the events that have come since."""
        orders = Orders(self.record.piece.problem, self.record.paths)
        return self.record.pushed(orders, self.events, self._heard, self.now)

    def refuse(self, cause: str) -> NoReturn:
        raise refusal(self.area.id, cause)

    def when(self, time: int) -> str:
        return local_time(time, self.area.time_zone)

    def movement(self, train: str) -> Movement | None:
        return self._movements.get(train)

    def leg(self, train: str) -> int:
        if train in self._retired:
            self.refuse(
                f"train {quoted(train)} has left the plan, which took it to have run. If it has "
                "not, copy it under another id."
            )
        return self.any_leg(train)

    def any_leg(self, train: str) -> int:
        numbers = self.record.numbers
        if train not in numbers:
            self.refuse(f"this area has no train {quoted(train)}.{suggestion(train, numbers)}")
        return numbers[train]

    def track(self, track: str) -> str:
        tracks = self.area.tracks
        if track not in tracks:
            self.refuse(f"this area has no track {quoted(track)}.{suggestion(track, tracks)}")
        return track

    def require_ahead(self, time: int) -> None:
        if time <= self.now:
            self.refuse(f"{self.when(time)} is past: it is {self.when(self.now)}.")
        if time > self.now + FURTHEST_AHEAD:
            days = FURTHEST_AHEAD // _DAY
            self.refuse(f"{self.when(time)} is more than {days} days ahead. Check the date.")

    def require_speed(self, speed: float) -> None:
        if not SLOWEST_KMH <= speed <= FASTEST_KMH:
            self.refuse(f"a speed is from {SLOWEST_KMH} to {FASTEST_KMH} km/h, not {speed:g}.")

    def require_way(self, train: str, tracks: Sequence[str]) -> None:
        """That the train can still run over one of the tracks."""
        leg = self.leg(train)
        itinerary = self.record.itinerary(leg)
        entering = [each for track in tracks for each in itinerary.entering(self.track(track))]
        begun = [s for s in self.record.paths.get(leg, ()) if (leg, s[0]) in self.pushed.begun]
        starts = {begun[-1].operation: 0} if begun else dict.fromkeys(itinerary.graph.entries, 0)
        if itinerary.soonest(starts, entering) is None:
            more = "any more" if entering else "at all"
            self.refuse(f"train {quoted(train)} cannot get to track {listed(tracks, 'or')} {more}.")
