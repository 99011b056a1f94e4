"""An area's answer to the master's offer: a plan that keeps it, or clauses that it breaks."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import combinations, pairwise

from railstitch.area.master.demands import Choices, Paths
from railstitch.area.master.points import Points
from railstitch.area.master.sketching import sketch_of
from railstitch.area.master.subproblem import OTHER_WAY_SECONDS, Subproblem
from railstitch.engine.exact.sat import Sat
from railstitch.engine.exact.watch import OutOfTimeError, Watch
from railstitch.engine.problem import Schedule
from railstitch.model.clauses import (
    ZERO,
    Before,
    Clause,
    Condition,
    Gap,
    Offer,
    OnTrack,
    Review,
    Sketch,
)

Legs = tuple[int, ...]

_MODELS_KEPT = 256
_CHOICES_KEPT = 32
"""For each set of legs: the next offer is often met by choices that are already known."""


class Reviewer:
    def __init__(self, points: Points, seed: int) -> None:
        self._points, self._seed = points, seed
        self._subproblem = lru_cache(_MODELS_KEPT)(partial(Subproblem, points))
        self._known: dict[Legs, deque[list[Condition]]] = defaultdict(
            lambda: deque(maxlen=_CHOICES_KEPT)
        )
        self.kept: Schedule | None = None
        """The plan for the last offer, if there is one."""

    def sketch(self) -> Sketch:
        return sketch_of(self._points)

    def review(self, offer: Offer, watch: Watch) -> Review:
        self.kept = None
        sat = Sat(watch, self._seed, workers=1)
        clauses = []
        with suppress(OutOfTimeError):
            for legs in self._misfits(sat, offer):
                clauses.append(self._clause(sat, offer, legs))
        return Review(tuple(clauses), self.kept is not None)

    def _misfits(self, sat: Sat, offer: Offer) -> Iterator[Legs]:
        """Sets of legs that cannot keep the offer. The smaller the set, the stronger its clause."""
        everyone = tuple(range(len(self._points.network.courses)))
        fitting = []
        for leg in everyone:
            if self._fit(sat, offer, (leg,)):
                fitting.append(leg)
            else:
                yield (leg,)
        all_fit = len(fitting) == len(everyone)
        for pair in self._meetings(offer, fitting):
            if not self._fit(sat, offer, pair):
                all_fit = False
                yield pair
        if all_fit:
            paths = self._keeping(sat, offer, everyone) if everyone else {}
            if paths is None:
                yield self._fewest(sat, offer, everyone)
            else:
                self.kept = Choices(self._points, paths).in_order(offer)

    def _meetings(self, offer: Offer, legs: Sequence[int]) -> list[Legs]:
        """Pairs that may be in the area together, the longest together first."""
        spans = {leg: self._span(offer, leg) for leg in legs}
        overlaps: dict[Legs, float] = {
            (one, other): min(spans[one][1], spans[other][1]) - max(spans[one][0], spans[other][0])
            for one, other in combinations(legs, 2)
        }
        meeting = (pair for pair, overlap in overlaps.items() if overlap >= 0)
        return sorted(meeting, key=lambda pair: -overlaps[pair])

    def _span(self, offer: Offer, leg: int) -> tuple[float, float]:
        points, course = self._points, self._points.network.courses[leg]
        first = min(course.operations[at].earliest for at in course.timed_by[0])
        ends = [
            offer.values[point]
            for point in points.of([leg])
            if (spot := points.spots.get(point)) and spot.layer == len(course.layers) - 1
        ]
        tail = max((c.end for each in course.operations.values() for c in each.claims), default=0)
        return offer.values.get(2 * leg, first), min(ends, default=math.inf) + tail

    def _fewest(self, sat: Sat, offer: Offer, legs: Legs) -> Legs:
        for leg in legs:
            rest = tuple(each for each in legs if each != leg)
            if rest and not self._fit(sat, offer, rest):
                legs = rest
        return legs

    def _fit(self, sat: Sat, offer: Offer, legs: Legs) -> bool:
        sat.watch.check()
        if any(all(map(offer.meets, demands)) for demands in self._known[legs]):
            return True
        paths = self._keeping(sat, offer, legs)
        if paths is not None:
            self._demands(legs, paths)
        return paths is not None

    def _keeping(self, sat: Sat, offer: Offer, legs: Legs) -> Paths | None:
        return self._subproblem(legs).find(sat, list(self._departures(offer, legs)))

    def _departures(self, offer: Offer, legs: Legs) -> Iterator[Condition]:
        """Every way in which the legs could fail to keep the offer."""
        points = self._points
        for point in points.of(legs):
            yield Gap(ZERO, point, offer.values[point] + 1)
        gates = sorted(points.gates_of(legs), key=offer.instant)
        for gate in gates:
            yield Gap(gate, ZERO, 1 - offer.values[gate])
            for track in sorted(set(points.tracks[gate].values()) - {offer.tracks[gate]}):
                yield OnTrack(gate, track)
        for first, second in pairwise(gates):
            if offer.values[first] == offer.values[second]:
                yield Before(second, first)

    def _clause(self, sat: Sat, offer: Offer, legs: Legs) -> Clause:
        """Grows until no schedule of the legs breaks it, which is the proof that it always holds.

        A schedule that still does is covered by the demand that the offer misses the most.
        """
        conditions: dict[object, Condition] = {}
        while paths := self._subproblem(legs).find(sat, conditions.values(), near=offer):
            missed = [each for each in self._demands(legs, paths) if not offer.meets(each)]
            worst = max(missed, key=lambda each: self._shortfall(offer, each))
            # Of two conditions on the same points the later is the weaker: it broke the first.
            key = worst if isinstance(worst, OnTrack) else (worst.earlier, worst.later)
            conditions[key] = worst
        return Clause(legs, tuple(conditions.values()))

    def _shortfall(self, offer: Offer, condition: Condition) -> tuple[int, bool]:
        """Among equals, a condition that holds at any time of day says more."""
        match condition:
            case Gap(earlier, later, least) if later in self._points.spots or later == ZERO:
                seconds = least - offer.values[later] + offer.values[earlier]
                return seconds, ZERO not in (earlier, later)
            case Before(earlier, later):
                return offer.values[earlier] - offer.values[later], True
        return OTHER_WAY_SECONDS, False

    def _demands(self, legs: Legs, paths: Paths) -> list[Condition]:
        demands = Choices(self._points, paths).demands()
        self._known[legs].appendleft(demands)
        return demands
