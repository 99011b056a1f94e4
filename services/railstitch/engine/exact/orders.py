"""The Booleans that say which of two trains goes first."""

from collections import defaultdict
from collections.abc import Callable, Mapping

from ortools.sat.python.cp_model import IntVar
from ortools.sat.python.cp_model_helper import Literal

from railstitch.engine.exact.occupations import Precedence
from railstitch.engine.exact.train_model import Frame, TrainModel


class Orders:
    """One Boolean for a pair of starts serves every resource that hangs on their order.

    If a train's start comes before another train's, so do its earlier starts, and before the
    other's later starts too. That alone rules out a swap, and ties the order of two trains on one
    resource to their order on the next.
    """

    def __init__(self, frame: Frame, trains: Mapping[int, TrainModel]) -> None:
        self.frame = frame
        self.trains = trains
        self._firsts: dict[tuple[int, int], dict[tuple[int, int], IntVar]] = defaultdict(dict)
        self._lags: dict[Precedence, IntVar] = {}

    def literal(self, precedence: Precedence) -> Literal:
        if precedence.handover:
            return self._goes_first(*precedence[:4])
        if precedence not in self._lags:
            self._lags[precedence] = self._keeps_lag(precedence)
        return self._lags[precedence]

    def tie_together(self, check: Callable[[], None]) -> None:
        """Adds the implications that the others follow from. Call it last."""
        for firsts in self._firsts.values():
            points = sorted(firsts, key=lambda point: (-point[0], point[1]))
            for place, point in enumerate(points):
                check()
                nearest = None
                for other in points[place + 1 :]:
                    if other[1] >= point[1] and (nearest is None or other[1] < nearest):
                        self.frame.model.add_implication(firsts[point], firsts[other])
                        nearest = other[1]
                        if nearest == point[1]:
                            break

    def _goes_first(self, train: int, layer: int, other: int, other_layer: int) -> Literal:
        if train > other:
            return ~self._lower_goes_first(other, other_layer, train, layer)
        return self._lower_goes_first(train, layer, other, other_layer)

    def _lower_goes_first(self, train: int, layer: int, other: int, other_layer: int) -> IntVar:
        firsts = self._firsts[train, other]
        if (layer, other_layer) not in firsts:
            one, two = self.trains[train], self.trains[other]
            hint = None
            if one.hint and two.hint:
                hint = one.hint.instant(train, layer) < two.hint.instant(other, other_layer)
            first = firsts[layer, other_layer] = self.frame.boolean(hint)
            self.frame.model.add(one.times[layer] <= two.times[other_layer]).only_enforce_if(first)
            self.frame.model.add(one.times[layer] >= two.times[other_layer]).only_enforce_if(~first)
        return firsts[layer, other_layer]

    def _keeps_lag(self, precedence: Precedence) -> IntVar:
        train, layer, other, other_layer, lag, _ = precedence
        one, two = self.trains[train], self.trains[other]
        hint = None
        if one.hint and two.hint:
            hint = one.hint.times[layer] + lag <= two.hint.times[other_layer]
        kept = self.frame.boolean(hint)
        self.frame.model.add(one.times[layer] + lag <= two.times[other_layer]).only_enforce_if(kept)
        if lag > 0:
            self.frame.model.add_implication(kept, self._goes_first(*precedence[:4]))
        return kept
