"""Trains that follow the latest plan, as far as their luck lets them."""

from bisect import insort
from collections.abc import Callable, Iterator
from operator import attrgetter

from railstitch.model.changes import DelayReport, PositionReport
from railstitch.model.corridor import Corridor
from railstitch.model.live import LivePlan
from railstitch.model.units import HOUR
from railstitch.synthetic.day.fate import Fate, Passing
from railstitch.synthetic.day.messages import Message
from railstitch.synthetic.day.script import script
from railstitch.synthetic.day.sightings import Sighting, Visit, sightings


class SimulatedDay:
    """It lasts so many hours from `start`, which is the corridor's own unless it is taken up later.

    `trouble` multiplies the chance of every disturbance.
    """

    def __init__(
        self,
        corridor: Corridor,
        seed: int,
        *,
        hours: float = 24,
        trouble: float = 1,
        start: int | None = None,
    ) -> None:
        first = min(area.start for area in corridor.areas.values())
        self.start = self.now = first if start is None else max(first, start)
        self.end = self.start + round(hours * HOUR)
        self._areas, self._fate = corridor.areas, Fate(seed, trouble)
        scripted = script(corridor, self._fate, first, self.end)
        self._outbox = [each for each in scripted if each.now >= self.start]
        self._standing = {
            (leg.train, area.id)
            for area in corridor.areas.values()
            for leg in area.legs
            if leg.position is not None or leg.starts_on is not None
        }
        self._made: set[Visit] = set()
        self._plan: LivePlan | None = None
        self._ahead: dict[str, list[Sighting]] = {}
        """By train, with the next one last."""

    def advance(self, plan: LivePlan | None, until: int) -> Message | None:
        """Runs on to the next message, or to `until` if none is sent by then."""
        if plan is not self._plan and plan is not None:
            self._follow(plan)
        until = max(self.now, min(until, self.end))
        while True:
            due = self._outbox[0].now if self._outbox else until + 1
            coming = min(self._coming(), default=None)
            if coming is not None and coming[0] < due and coming[0] <= until:
                self._reach(*coming)
            elif due <= until:
                self.now = due
                return self._outbox.pop(0)
            else:
                self.now = until
                return None

    def _follow(self, plan: LivePlan) -> None:
        self._plan, self._ahead = plan, {}
        for movement in plan.plan.movements:
            is_standing = (movement.train, movement.area) in self._standing
            self._ahead.setdefault(movement.train, []).extend(
                each
                for each in sightings(self._areas[movement.area], movement, is_standing)
                if each.time >= self.start and each.visit not in self._made
            )
        for ahead in self._ahead.values():
            ahead.sort(key=attrgetter("time"))
            ahead.reverse()

    def _coming(self) -> Iterator[tuple[int, Sighting, Passing]]:
        for ahead in filter(None, self._ahead.values()):
            passing = self._fate.passing(*ahead[-1].visit)
            yield ahead[-1].time + passing.slip, ahead[-1], passing

    def _reach(self, time: int, sighting: Sighting, passing: Passing) -> None:
        visit, fate = sighting.visit, self._fate
        self._made.add(visit)
        self._ahead[visit.train].pop()
        self.now = max(self.now, time)
        report = PositionReport(train=visit.train, track=sighting.track, time=time)
        sent, request_id = self.now + passing.lag, fate.request_id("position", *visit, time)
        self._post(Message(sent, visit.area, report, request_id))
        if passing.echo:
            self._post(Message(sent + passing.echo, visit.area, report, request_id))
        if passing.loss:
            delay = DelayReport(train=visit.train, seconds=passing.loss)
            self._post(Message(self.now, visit.area, delay, fate.request_id("delay", *visit)))

    def _post(self, message: Message) -> None:
        insort(self._outbox, message, key=attrgetter("now"))


def simulated_day(
    corridor: Corridor,
    seed: int,
    latest: Callable[[], LivePlan | None],
    *,
    hours: float = 24,
    trouble: float = 1,
) -> Iterator[Message]:
    """It asks for the latest plan before each message."""
    day = SimulatedDay(corridor, seed, hours=hours, trouble=trouble)
    while (message := day.advance(latest(), day.end)) is not None:
        yield message
