"""An order of places for an input that has no mileposts.

The longest route is laid out first, by running time. Each other route is fitted to the places
that it shares with those before. What branches off becomes a line of its own.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from statistics import median
from typing import NamedTuple

from railstitch.console.displib_routes import Step

_NARROWEST, _WIDEST = 0.3, 8
"""A place's width, against the median running time."""
_SHORT_RUN = 0.08
"""The share of the longest route that may be drawn over other track without being a line."""
_DETOUR = 3
"""A way between two places this much longer or shorter than the known one is another line."""


class Spot(NamedTuple):
    line: int
    middle: float
    width: float


@dataclass
class _Extent:
    low: float
    high: float


def order_places(routes: Sequence[Sequence[Step]]) -> dict[str, Spot]:
    widths = _widths(routes)

    def length(route: Sequence[Step]) -> float:
        return sum(widths[step.places[0]] for step in route)

    waiting = sorted(filter(None, routes), key=length, reverse=True)
    order = _Order(widths, _SHORT_RUN * max(map(length, waiting), default=0))
    while waiting:
        anchored = (index for index, route in enumerate(waiting) if order.can_anchor(route))
        order.fit(waiting.pop(next(anchored, 0)))
    return order.spots


def spot_of(step: Step, spots: Mapping[str, Spot]) -> Spot | None:
    """The middle one, if the step takes several places."""
    known = sorted(spots[place] for place in step.places if place in spots)
    return known[len(known) // 2] if known else None


def _widths(routes: Sequence[Sequence[Step]]) -> dict[str, float]:
    durations = defaultdict(list)
    for route in routes:
        for step in route:
            for place in step.places:
                durations[place].append(step.duration)
    usual = {place: median(each) for place, each in durations.items()}
    overall = median([each for each in usual.values() if each] or [1])
    return {
        place: min(max(each, _NARROWEST * overall), _WIDEST * overall)
        for place, each in usual.items()
    }


class _Order:
    def __init__(self, widths: Mapping[str, float], short_run: float) -> None:
        self.spots: dict[str, Spot] = {}
        self._widths = widths
        self._short_run = short_run
        self._lines: list[_Extent] = []

    def can_anchor(self, route: Sequence[Step]) -> bool:
        """It takes two known places to tell which way a route runs."""
        return sum(any(place in self.spots for place in step.places) for step in route) > 1

    def fit(self, route: Sequence[Step]) -> None:
        known = [spot_of(step, self.spots) for step in route]
        for is_known, group in groupby(range(len(route)), key=lambda at: known[at] is not None):
            run = list(group)
            if not is_known:
                before = [spot for spot in known[: run[0]] if spot]
                after = [spot for spot in known[run[-1] :] if spot]
                self._fit_run([route[at] for at in run], before, after)
        for step in route:
            if spot := spot_of(step, self.spots):
                self._settle(step, spot)

    def _fit_run(self, run: list[Step], before: list[Spot], after: list[Spot]) -> None:
        """Place new steps between the known spots before them and those after."""
        length = sum(self._widths[step.places[0]] for step in run)
        if before and after and self._fits_between(length, before[-1], after[0]):
            heading = 1 if after[0].middle > before[-1].middle else -1
            start = before[-1].middle + heading * before[-1].width / 2
            end = after[0].middle - heading * after[0].width / 2
            self._lay(run, before[-1].line, start, (end - start) / length)
            return
        for anchors, steps in ((before, run), (after[::-1], run[::-1])):
            if anchors and self._fits_beyond(length, anchors):
                last, heading = anchors[-1], _heading(anchors)
                self._lay(steps, last.line, last.middle + heading * last.width / 2, heading)
                return
        self._lines.append(_Extent(0, 0))
        heading = _heading(before) if before else -_heading(after[::-1]) if after else 1
        self._lay(run, len(self._lines) - 1, 0, heading)

    def _fits_between(self, length: float, before: Spot, after: Spot) -> bool:
        gap = abs(after.middle - before.middle)
        alike = gap / _DETOUR <= length <= gap * _DETOUR
        return before.line == after.line and (alike or max(length, gap) <= self._short_run)

    def _fits_beyond(self, length: float, anchors: Sequence[Spot]) -> bool:
        """Whether it goes on from the last anchor without lying over much other track."""
        last, line = anchors[-1], self._lines[anchors[-1].line]
        ahead = line.high - last.middle if _heading(anchors) > 0 else last.middle - line.low
        return min(length, ahead - last.width / 2) <= self._short_run

    def _lay(self, run: Sequence[Step], line: int, start: float, scale: float) -> None:
        widths = [self._widths[step.places[0]] for step in run]
        for step, width, reached in zip(run, widths, accumulate(widths), strict=True):
            middle = start + scale * (reached - width / 2)
            self._settle(step, Spot(line, middle, abs(scale) * width))

    def _settle(self, step: Step, spot: Spot) -> None:
        for place in step.places:
            self.spots.setdefault(place, spot)
        line = self._lines[spot.line]
        line.low = min(line.low, spot.middle - spot.width / 2)
        line.high = max(line.high, spot.middle + spot.width / 2)


def _heading(anchors: Sequence[Spot]) -> int:
    """Which way a route that passed these spots runs along the last one's line."""
    last = anchors[-1]
    first = next(spot for spot in anchors if spot.line == last.line)
    return -1 if last.middle < first.middle else 1
