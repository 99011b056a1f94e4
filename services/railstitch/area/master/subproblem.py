"""Some legs of an area, by themselves, as a question to CP-SAT."""

from collections.abc import Collection, Sequence

from ortools.sat.python.cp_model import LinearExpr
from ortools.sat.python.cp_model_helper import Literal

from railstitch.area.master.demands import Paths
from railstitch.area.master.points import Points
from railstitch.engine.exact.conflicts import Conflicts, Rotation, inspect
from railstitch.engine.exact.nearby import add_with_neighbours
from railstitch.engine.exact.occupations import Precedence
from railstitch.engine.exact.relaxation import Relaxation
from railstitch.engine.exact.retiming import Retiming
from railstitch.engine.exact.runs import schedule_of
from railstitch.engine.exact.sat import Sat, Values
from railstitch.engine.exact.watch import OutOfTimeError
from railstitch.model.clauses import ZERO, Before, Condition, Gap, Offer, OnTrack

OTHER_WAY_SECONDS = 60
"""Another boundary track, or a higher charge, is as far from an offer as this much delay."""


class Subproblem:
    """Conflicts join its model as they are met, and stay for the next question."""

    def __init__(self, points: Points, legs: Sequence[int]) -> None:
        self._points, self._network, self._legs = points, points.network, legs
        self._conflicts = Conflicts()
        self._fixed, self._reach = self._network.extent(legs)
        self._relaxation: Relaxation | None = None

    def find(
        self, sat: Sat, denied: Collection[Condition], near: Offer | None = None
    ) -> Paths | None:
        """A schedule that meets none of the conditions. None proves that there is none."""
        network, horizon = self._network, self._horizon(denied)
        while True:
            if self._relaxation is None or self._relaxation.frame.horizon < horizon:
                roomy = horizon + self._reach
                self._relaxation = Relaxation(network, self._legs, self._conflicts, {}, roomy)
            question = _Question(self._points, self._relaxation, denied)
            values = sat.satisfy(question.model) if near is None else question.nearest(sat, near)
            if values is None:
                return None
            solved, needed = self._relaxation.read(values)
            runs = Retiming(network, solved, [*needed, *question.handovers]).as_solved()
            if isinstance(runs, Rotation):
                self._conflicts.rotations[runs] = None
            else:
                found, tracks = inspect(network, runs)
                if not found:
                    schedule = schedule_of(network.courses, runs, tracks)
                    return {leg: schedule[leg] for leg in self._legs}
                margin = horizon - self._relaxation.frame.origin
                add_with_neighbours(network, self._conflicts, found, runs, margin)
            self._relaxation = None

    def _horizon(self, denied: Collection[Condition]) -> int:
        """As `Network.horizon`. To deny a gap can fix a time, or hold a start after another."""
        gaps = [each for each in denied if isinstance(each, Gap) and each.earlier != ZERO]
        floors = [1 - gap.least for gap in gaps if gap.later == ZERO]
        lags = sum(max(0, 1 - gap.least) for gap in gaps if gap.later != ZERO)
        return max([self._fixed, *floors]) + self._reach + lags


class _Question:
    """A copy of the legs' model in which some conditions are false."""

    def __init__(
        self, points: Points, relaxation: Relaxation, denied: Collection[Condition]
    ) -> None:
        self._points, self._trains, self._frame = points, relaxation.trains, relaxation.frame
        self.handovers = [
            self._reversed(each)
            for each in denied
            if isinstance(each, Before) and each.earlier // 2 != each.later // 2
        ]
        # These Booleans belong to the shared model, so they are made before it is copied.
        facts = [relaxation.orders.literal(each) for each in self.handovers]
        self._passes = {
            point: self._trains[spot.leg].uses_any(spot.operations)
            for point in points.of(self._trains)
            if (spot := points.spots.get(point))
        }
        self.model = relaxation.model.clone()
        self.model.add_bool_and(facts)
        for condition in denied:
            self._deny(condition)

    def nearest(self, sat: Sat, offer: Offer) -> Values | None:
        """The solution whose worst delay on the offer is least. Being early is the last resort."""
        points, model = self._points, self.model
        span = self._frame.horizon - min(self._frame.origin, *self._times(offer))
        delay, is_early = model.new_int_var(0, span, ""), model.new_bool_var("")
        other_ways = []
        for point in points.of(self._trains):
            value, offered = self._value(point), offer.values[point]
            if point not in points.spots:
                other_ways.append(model.new_bool_var(""))
                model.add(value <= offered).only_enforce_if(~other_ways[-1])
                continue
            model.add(value <= offered + delay).only_enforce_if(self._passes[point])
            if point in points.tracks:
                model.add(value >= offered).only_enforce_if(~is_early)
                other_ways.append(model.new_bool_var(""))
                model.add_bool_or([other_ways[-1], *self._on(point, offer.tracks[point])])
        model.minimize(delay + span * is_early + OTHER_WAY_SECONDS * LinearExpr.sum(other_ways))
        answer = sat.minimise(model, lambda _: False)
        if not answer.proven:
            raise OutOfTimeError
        return answer.solutions[-1] if answer.solutions else None

    def _times(self, offer: Offer) -> list[int]:
        return [self._frame.origin, *(offer.values[point] for point in self._passes)]

    def _deny(self, condition: Condition) -> None:
        match condition:
            case Gap(earlier, later, least):
                closer = self.model.add(self._value(later) - self._value(earlier) < least)
                closer.only_enforce_if(self._passes.get(later, self._frame.always))
            case OnTrack(gate, track):
                self.model.add_bool_and([~each for each in self._on(gate, track)])
            case Before(earlier, later) if earlier % 2 == 0 and later == earlier + 1:
                self.model.add_bool_or([])  # No leg leaves before it has come in.

    def _reversed(self, before: Before) -> Precedence:
        first, second = self._points.spots[before.later], self._points.spots[before.earlier]
        return Precedence(first.leg, first.layer, second.leg, second.layer, 0, handover=True)

    def _on(self, gate: int, track: str) -> list[Literal]:
        uses = self._trains[gate // 2].uses
        return [uses[at] for at, own in self._points.tracks[gate].items() if own == track]

    def _value(self, point: int) -> LinearExpr:
        if point == ZERO:
            return LinearExpr.constant(0)
        if spot := self._points.spots.get(point):
            return self._trains[spot.leg].times[spot.layer] + self._frame.origin
        return LinearExpr.sum(list(self._trains[self._points.meters[point].leg].charges()))
