"""The master's CP-SAT model: the crossings, the areas' meters, and the clauses heard so far."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from railstitch.engine.exact.sat import Values
from railstitch.model.clauses import (
    ZERO,
    Before,
    Clause,
    Condition,
    Gap,
    Meter,
    Offer,
    OnTrack,
    Sketch,
)
from railstitch.orchestrator.journeys import Journeys


class Heard(NamedTuple):
    area: int
    clause: Clause


class Program:
    """It starts without the sketches' clauses."""

    def __init__(self, journeys: Journeys, sketches: Sequence[Sketch]) -> None:
        self.model = model = CpModel()
        first = min(each.first_time for each in sketches)
        self._horizon = max(each.last_fixed_time for each in sketches)
        self._horizon += sum(each.reach for each in sketches)
        crossings = range(journeys.crossing_count)
        self._times = [model.new_int_var(first, self._horizon, "") for _ in crossings]
        self._ranks = [model.new_int_var(0, len(crossings), "") for _ in crossings]
        self._tracks = [
            {track: model.new_bool_var("") for track in sorted(journeys.entered(crossing).paces)}
            for crossing in crossings
        ]
        for choice in self._tracks:
            model.add_exactly_one(choice.values())
        self._crossings = [
            {gate: side // 2 for gate, side in sides.items()} for sides in journeys.side_at
        ]
        zero = model.new_int_var(0, 0, "")
        self._points = [
            {ZERO: zero} | {gate: self._times[crossing] for gate, crossing in gates.items()}
            for gates in self._crossings
        ]
        costs = []
        for points, sketch, outline in zip(self._points, sketches, journeys.outlines, strict=True):
            for point, meter in enumerate(sketch.meters, 2 * len(outline.legs)):
                points[point], cost = self._meter(meter)
                costs.append(cost)
        self._cost = LinearExpr.sum(costs)
        self._gaps: dict[tuple[int, int], dict[int, IntVar]] = defaultdict(dict)
        self._befores: dict[tuple[int, int], IntVar] = {}

    def add(self, area: int, clause: Clause) -> None:
        self.model.add_bool_or([self._literal(area, each) for each in clause.conditions])

    def minimise(self, below: int | None) -> None:
        """Asks for the least cost of all meters. From now on, a dearer solution does not count."""
        self.model.minimize(self._cost)
        if below is not None:
            self.model.add(self._cost <= below - 1)

    def offers(self, values: Values) -> list[Offer]:
        """By area."""
        times = [values[each.index] for each in self._times]
        orders: dict[int, int] = {}
        in_second: Counter[int] = Counter()
        for crossing in sorted(range(len(times)), key=lambda at: values[self._ranks[at].index]):
            orders[crossing] = in_second[times[crossing]]
            in_second[times[crossing]] += 1
        tracks = [next(t for t, on in each.items() if values[on.index]) for each in self._tracks]
        return [
            Offer(
                {point: values[variable.index] for point, variable in points.items()},
                {gate: tracks[crossing] for gate, crossing in gates.items()},
                {gate: orders[crossing] for gate, crossing in gates.items()},
            )
            for points, gates in zip(self._points, self._crossings, strict=True)
        ]

    def _meter(self, meter: Meter) -> tuple[IntVar, LinearExpr]:
        """Its reading and its cost."""
        model = self.model
        most = max(meter.free, self._horizon if meter.most is None else meter.most)
        reading = model.new_int_var(meter.free, most, "")
        if any(price.rate < 0 for price in meter.prices):
            return reading, self._flattening(meter, reading, most)
        costs = []
        for threshold, rate, step in meter.prices:
            if rate:
                excess = model.new_int_var(0, max(0, most - threshold), "")
                model.add(excess >= reading - threshold)
                costs.append(rate * excess)
            if step:
                is_reached = model.new_bool_var("")
                model.add(reading < threshold).only_enforce_if(~is_reached)
                costs.append(step * is_reached)
        return reading, LinearExpr.sum(costs)

    def _flattening(self, meter: Meter, reading: IntVar, most: int) -> LinearExpr:
        """A cost that is not convex, as at a horizon, is a choice among its straight pieces."""
        model, cost = self.model, self.model.new_int_var(0, meter.cost(most), "")
        starts = sorted({meter.free, *(p.threshold for p in meter.prices if p.threshold <= most)})
        pieces = [model.new_bool_var("") for _ in starts]
        model.add_exactly_one(pieces)
        for piece, start, end in zip(pieces, starts, (*starts[1:], most + 1), strict=True):
            rate = sum(price.rate for price in meter.prices if price.threshold <= start)
            model.add_linear_constraint(reading, start, end - 1).only_enforce_if(piece)
            model.add(cost >= meter.cost(start) + rate * (reading - start)).only_enforce_if(piece)
        return cost

    def _literal(self, area: int, condition: Condition) -> IntVar:
        points, crossings = self._points[area], self._crossings[area]
        match condition:
            case Gap(earlier, later, least):
                return self._gap(points[earlier], points[later], least)
            case Before(earlier, later):
                return self._before(crossings[earlier], crossings[later])
            case OnTrack(gate, track):
                return self._tracks[crossings[gate]][track]

    def _gap(self, earlier: IntVar, later: IntVar, least: int) -> IntVar:
        """A wider gap implies a narrower one, and rules out those the other way round."""
        model, known = self.model, self._gaps[earlier.index, later.index]
        if least not in known:
            holds = model.new_bool_var("")
            model.add(later >= earlier + least).only_enforce_if(holds)
            widths = sorted(known)
            place = bisect_left(widths, least)
            if place:
                model.add_implication(holds, known[widths[place - 1]])
            if place < len(widths):
                model.add_implication(known[widths[place]], holds)
            for back, other in self._gaps[later.index, earlier.index].items():
                if least + back > 0:
                    model.add_implication(holds, ~other)
            known[least] = holds
        return known[least]

    def _before(self, first: int, second: int) -> IntVar:
        """Ranks put all crossings in one order, so handovers cannot go round in a circle."""
        if (first, second) not in self._befores:
            holds = self._befores[first, second] = self.model.new_bool_var("")
            self.model.add_implication(holds, self._gap(self._times[first], self._times[second], 0))
            self.model.add(self._ranks[first] < self._ranks[second]).only_enforce_if(holds)
        return self._befores[first, second]
