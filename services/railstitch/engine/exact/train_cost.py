"""One train's cost in a CP-SAT model."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from ortools.sat.python.cp_model import IntVar, LinearExpr

from railstitch.engine.exact.ramps import Line, Ramp, lines_of, ramps_of
from railstitch.engine.exact.train_model import TrainModel
from railstitch.engine.problem import Cost


def train_cost(train: TrainModel) -> LinearExpr:
    """No less than the train's cost, and equal to it once minimised."""
    return LinearExpr.sum(list(_Pricing(train).terms()))


class _Pricing:
    def __init__(self, train: TrainModel) -> None:
        self.train = train
        self.model, self.course, self.origin = train.model, train.course, train.frame.origin

    def terms(self) -> Iterator[LinearExpr]:
        yield from self.train.charges()
        yield from self._start_costs()
        for layer in range(len(self.course.layers) - 1):
            yield from self._wait_costs(layer)

    def _start_costs(self) -> Iterator[LinearExpr]:
        """Operations of one layer share a part of their cost that they have in common."""
        rising: dict[tuple[int, int | None], dict[int, list[Ramp]]] = defaultdict(dict)
        users: dict[tuple[int, Ramp | Cost, int], list[int]] = defaultdict(list)
        for at, operation in self.course.operations.items():
            if operation.costs:
                layer = self.course.layer[at]
                rest = (cost for cost in operation.costs if cost.step or cost.early_rate)
                parts: list[Ramp | Cost] = [*ramps_of(operation.costs), *rest]
                for place, part in enumerate(parts):
                    if not (isinstance(part, Ramp) and part.rate > 0):
                        users[layer, part, place].append(at)
                    elif part.begin - self.origin < self.train.windows[layer][1]:
                        rising[layer, part.end].setdefault(at, []).append(part)
        for (layer, end), ramps in rising.items():
            curves = {at: lines_of(each, self.origin) for at, each in ramps.items()}
            yield self._rising(layer, None if end is None else end - self.origin, curves)
        for (layer, part, _), operations in users.items():
            if isinstance(part, Cost):
                used = self.train.uses_any(frozenset(operations))
                yield from self._step_and_earliness(layer, part, used)
            else:
                yield self._falling(layer, part, operations)

    def _rising(self, layer: int, end: int | None, curves: Mapping[int, list[Line]]) -> LinearExpr:
        """One variable for ramps that end together, whatever the path.

        It narrows the time far more than one for each ramp would, and the lowest of the curves
        holds even before the path is chosen.
        """
        time, (_, high) = self.train.times[layer], self.train.windows[layer]
        lines = dict.fromkeys(line for curve in curves.values() for line in curve)
        unit = math.gcd(*(number for line in lines for number in line))
        last = high if end is None else min(high, end)
        most = max(0, *(slope * last - drop for slope, drop in lines))
        cost = self.model.new_int_var(0, most // unit, "")
        has_ended = [self.train.frame.boolean(None)] if last < high else []
        for literal in has_ended:
            self.model.add(time > last).only_enforce_if(literal)
        for line in lines:
            above = (at for at, curve in curves.items() if any(map(line.is_under, curve)))
            used = self.train.uses_any(frozenset(above))
            slope, drop = line.slope // unit, line.drop // unit
            rises = self.model.add(cost >= slope * time - drop)
            rises.only_enforce_if(used, *(~each for each in has_ended))
            for literal in has_ended:
                self.model.add(cost >= slope * last - drop).only_enforce_if(used, literal)
        return unit * cost

    def _falling(self, layer: int, ramp: Ramp, operations: list[int]) -> LinearExpr:
        """All that it can take back, less the seconds that are missing to its end."""
        (low, high), uses = self.train.windows[layer], self.train.uses
        end = high if ramp.end is None else ramp.end - self.origin
        length = max(0, end - (ramp.begin - self.origin))
        used = self.train.uses_any(frozenset(operations))
        missing = self._excess(end - self.train.times[layer], end - low, used, length)
        return ramp.rate * (length * LinearExpr.sum([uses[at] for at in operations]) - missing)

    def _step_and_earliness(self, layer: int, cost: Cost, used: IntVar) -> Iterator[LinearExpr]:
        time, (low, _) = self.train.times[layer], self.train.windows[layer]
        threshold = cost.threshold - self.origin
        if cost.early_rate:
            yield cost.early_rate * self._excess(threshold - time, threshold - low, used)
        if cost.step:
            late = self.train.frame.boolean(None)
            self.model.add(time < threshold).only_enforce_if(used, ~late)
            yield cost.step * late

    def _wait_costs(self, layer: int) -> Iterator[LinearExpr]:
        """What all of a layer's operations charge is paid whatever the path, the rest on some."""
        members = {at: self.course.operations[at] for at in self.course.layers[layer]}
        ends = dict.fromkeys(each.wait_until for each in members.values() if each.wait_rate)
        for until in ends:
            rates = {at: op.wait_rate * (op.wait_until == until) for at, op in members.items()}
            wait, most = self._wait(layer, until)
            lowest, *higher = sorted(set(rates.values()))
            yield lowest * wait
            for rate in higher:
                dearer = self.train.uses_any(frozenset(at for at in rates if rates[at] == rate))
                yield (rate - lowest) * self._excess(wait, most, dearer)

    def _wait(self, layer: int, until: int | None) -> tuple[IntVar, int]:
        """The seconds waited in a layer before a time, and the most that they can be."""
        train, members = self.train, self.course.layers[layer]
        running = LinearExpr.weighted_sum(
            [train.uses[at] for at in members],
            [self.course.operations[at].duration for at in members],
        )
        ready, end = train.times[layer] + running, train.times[layer + 1]
        last = train.windows[layer + 1][1]
        if until is None or until - self.origin >= last:
            wait = self.model.new_int_var(0, most := last - train.windows[layer][0], "")
            self.model.add(wait == end - ready)
            return wait, most
        until -= self.origin
        wait = self.model.new_int_var(0, most := max(0, until - train.windows[layer][0]), "")
        is_cut_short = train.frame.boolean(None)
        self.model.add(end <= until).only_enforce_if(~is_cut_short)
        self.model.add(wait == end - ready).only_enforce_if(~is_cut_short)
        self.model.add(end > until).only_enforce_if(is_cut_short)
        self.model.add(wait >= until - ready).only_enforce_if(is_cut_short)
        return wait, most

    def _excess(
        self, amount: LinearExpr, most: int, when: IntVar, cap: int | None = None
    ) -> LinearExpr:
        """By how much the amount is above 0, up to the cap, if the condition holds."""
        if cap is None or cap >= most:
            excess = self.model.new_int_var(0, max(0, most), "")
            self.model.add(excess >= amount).only_enforce_if(when)
            return excess
        excess, is_capped = self.model.new_int_var(0, cap, ""), self.train.frame.boolean(None)
        self.model.add(excess >= amount).only_enforce_if(when, ~is_capped)
        self.model.add(excess >= cap).only_enforce_if(is_capped)
        self.model.add(amount > cap).only_enforce_if(is_capped)
        return excess
