"""A trial: one change to the matched plan, carried out in all the areas that it touches.

Its steps are generators. Each yields when it needs the areas' answers, so that the steps of many
trials can share one message to each area. The commands are those of `kernel.words`.
"""

from collections import defaultdict
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from railstitch.engine.kernel import words
from railstitch.engine.kernel.ticks import FOREVER
from railstitch.orchestrator.journeys import Journeys

Value = TypeVar("Value")
Steps = Generator[None, None, Value]

_UNKNOWN = -FOREVER


class View(NamedTuple):
    """One side of a crossing, in ticks."""

    time: int
    own: int
    """The earliest that its area alone allows."""
    floor: int
    """The earliest that its area was told the other side allows."""


@dataclass
class Agreed:
    """The plan that the areas hold between trials, as far as the orchestrator sees it."""

    costs: list[int]
    views: dict[int, View] = field(default_factory=dict)

    @property
    def cost(self) -> int:
        return sum(self.costs)


class Manners(NamedTuple):
    """How a train is to be routed. Times are in ticks."""

    ways: int
    """The most ways out that an area is to offer the next."""
    margin: int = FOREVER
    """How much more delay than the best way's another may have."""
    tolerance: int = 0
    push_weight: int = words.THOUSANDTHS
    dither: int = 0


class Laid(NamedTuple):
    """One stage of a train's new route."""

    journey: int
    stage: int
    path: int
    entry_time: int | None
    """None if the route does not cross there."""
    exit_time: int | None


class Trial:
    def __init__(self, journeys: Journeys, agreed: Agreed, slot: int) -> None:
        self._journeys, self._agreed, self.slot = journeys, agreed, slot
        self.views: dict[int, View] = {}
        self.costs: dict[int, int] = {}
        """Of the areas that have begun it."""
        self.laid: list[Laid] = []
        self.state = words.DONE
        self.stuck_at: int | None = None
        """The stage at which the last routing found no way."""
        self.orders: defaultdict[int, list[int]] = defaultdict(list)
        """By area: commands that go with the next message to it."""
        self.calls: list[int] = []
        """The areas whose answers it is waiting for."""
        self._loosened: set[int] = set()
        self._is_offer = False
        self._ways: list[int] = []
        self._heard: list[int] = []

    @property
    def rise(self) -> int:
        """How much more than the agreed plan it costs, by the areas' last reports."""
        return sum(cost - self._agreed.costs[area] for area, cost in self.costs.items())

    @property
    def journeys(self) -> set[int]:
        """Those that it has routed."""
        return {laid.journey for laid in self.laid}

    def view(self, side: int) -> View:
        return self.views.get(side) or self._agreed.views[side]

    def write(self, area: int, request: list[int]) -> None:
        request += (words.RESUME if area in self.costs else words.BEGIN), self.slot
        request += self.orders.pop(area, ())
        request.append(words.REPORT)

    def read(self, area: int, reply: Sequence[int], at: int) -> int:
        """Take in the area's answer from this place of its reply. Gives where the next begins."""
        if self._is_offer:
            end = at + 1 + reply[at] * words.WAY_SIZE
            self._ways, at = list(reply[at + 1 : end]), end
        state, self.costs[area], count = reply[at : at + 3]
        self.state = self.state or state
        side_at = self._journeys.side_at[area]
        end = at + 3 + 3 * count
        for place in range(at + 3, end, 3):
            gate, time, own = reply[place : place + 3]
            side = side_at[gate]
            self.views[side] = View(time, own, self.view(side).floor)
            self._heard.append(side)
        return end

    def _call(self, areas: list[int], *, is_offer: bool = False) -> Steps[None]:
        self.calls, self._is_offer = areas, is_offer
        yield
        self._compare(self._heard)
        self._heard.clear()

    def _compare(self, sides: Sequence[int]) -> None:
        """At these sides' crossings, tell each area what the other allows, where that matters."""
        for side in sides:
            ours, theirs = self.view(side), self.view(side ^ 1)
            self._pass_on(ours.own, side ^ 1, theirs)
            self._pass_on(theirs.own, side, ours)

    def _pass_on(self, own: int, side: int, view: View) -> None:
        if own != view.floor and (own > view.time or _UNKNOWN < own < view.floor == view.time):
            self.set_floor(side, view, own)

    def set_floor(self, side: int, view: View, floor: int) -> None:
        self.views[side] = View(view.time, view.own, floor)
        area, gate, _ = self._journeys.sides[side]
        self.orders[area] += words.FLOOR, gate, floor

    def cut(self, number: int, after: int, until: int) -> int:
        """Take out what a train starts between two times. Gives the stage to route it from."""
        journey = self._journeys.all[number]
        first = last = len(journey.stages) - 1
        for index, stage in enumerate(journey.stages):
            leaves = FOREVER
            if index < last:
                leaves = self._agreed.views[2 * (journey.first_crossing + index)].time
            if leaves > after:
                first = min(first, index)
                self.orders[stage.area] += words.CUT, stage.leg, after, until
                self._loosened.add(stage.area)
                if leaves > until:
                    break
        return first

    def route(self, number: int, first: int, manners: Manners, refuges: int = 0) -> Steps[bool]:
        """Pass the train's ways from area to area, and lay the best that gets through.

        With `refuges`, the train stays at one in this stage: see `engine.knots`.
        """
        stages = self._journeys.all[number].stages
        offers: list[list[int]] = []
        ways: list[int] = []
        for index in range(first, len(stages)):
            area, leg, _ = stages[index]
            is_last = index == len(stages) - 1
            found: list[int] = []
            if refuges:
                to_refuge = manners._replace(ways=max(1, refuges))
                found = yield from self._offer(area, leg, refuges, to_refuge, ways)
                found = found[-words.WAY_SIZE :]
            if not found and not (refuges and is_last):
                onward = manners._replace(ways=1) if is_last else manners
                found = yield from self._offer(area, leg, 0, onward, ways)
            if not found:
                self.stuck_at = index
                return False
            offers.append(ways := found)
            if ways[words.WAY_TRACK] == words.ENDS_HERE:
                break
        self._lay_back(number, first, offers)
        return True

    def _offer(
        self, area: int, leg: int, refuges: int, manners: Manners, ways: list[int]
    ) -> Steps[list[int]]:
        self.orders[area] += words.OFFER, leg, refuges, *manners, len(ways) // words.WAY_SIZE, *ways
        yield from self._call([area], is_offer=True)
        return self._ways

    def _lay_back(self, number: int, first: int, offers: Sequence[Sequence[int]]) -> None:
        """Each way out says which way in it came from."""
        chosen, exit_time = 0, None
        for index in reversed(range(len(offers))):
            way = offers[index][chosen * words.WAY_SIZE :]
            entry_time = way[words.WAY_ENTRY_TIME] if index else None
            self.lay(Laid(number, first + index, way[words.WAY_PATH], entry_time, exit_time))
            chosen, exit_time = way[words.WAY_ORIGIN], entry_time

    def clear(self, laid: Laid) -> None:
        """Make room for a stage that another trial found."""
        area = self._journeys.all[laid.journey].stages[laid.stage].area
        self.orders[area] += words.CLEAR, laid.path

    def lay(self, laid: Laid) -> None:
        journey = self._journeys.all[laid.journey]
        area = journey.stages[laid.stage].area
        self.orders[area] += words.LAY, laid.path, laid.entry_time or 0, laid.exit_time or 0
        self._loosened.add(area)
        if (time := laid.entry_time) is not None:
            crossing = journey.first_crossing + laid.stage - 1
            self.views[2 * crossing] = self.views[2 * crossing + 1] = View(time, _UNKNOWN, time)
        self.laid.append(laid)

    def close_up(self) -> None:
        """Until this, trains keep the times that they had before others were taken out."""
        for area in self._loosened:
            self.orders[area].append(words.CLOSE_UP)
        self._loosened.clear()

    def settle(self, most_rounds: int) -> Steps[bool]:
        """Exchange boundary times until they match. False if they do not."""
        self.close_up()
        for _ in range(most_rounds):
            if self.state != words.DONE or not self.orders:
                break
            yield from self._call(list(self.orders))
        return self.state == words.DONE and not self.orders
