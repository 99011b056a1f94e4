"""A CP-SAT model of some trains that knows only some of their conflicts."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import permutations

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr
from ortools.sat.python.cp_model_helper import Literal

from railstitch.engine.exact.conflicts import Conflicts, Crowd, Rotation
from railstitch.engine.exact.groups import Group
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.occupations import Occupation, Precedence, precedence
from railstitch.engine.exact.orders import Orders
from railstitch.engine.exact.runs import Runs
from railstitch.engine.exact.train_cost import train_cost
from railstitch.engine.exact.train_model import Frame, TrainModel
from railstitch.engine.problem import Closure, Link


class Relaxation:
    """A caller that will constrain the trains' first and last starts gives its own `horizon`."""

    def __init__(
        self,
        network: Network,
        trains: Collection[int],
        conflicts: Conflicts,
        hints: Runs,
        horizon: int | None = None,
    ) -> None:
        self.network = network
        self.model = CpModel()
        courses = [network.courses[train] for train in trains]
        origin = min(op.earliest for course in courses for op in course.operations.values())
        always = self.model.new_bool_var("")
        self.model.add_bool_or([always])
        contested = _contested_layers(network, trains, conflicts)
        if horizon is None:
            horizon = network.horizon(trains)
        else:
            for course in courses:
                contested[course.index].add(len(course.layers) - 1)
        self.frame = Frame(self.model, always, origin, horizon)
        self.trains: dict[int, TrainModel] = {}
        for train, course in zip(trains, courses, strict=True):
            network.check()
            self.trains[train] = TrainModel(self.frame, course, contested[train], hints.get(train))
        self.orders = Orders(self.frame, self.trains)
        self._choices: dict[frozenset[int], tuple[list[IntVar], list[Precedence]]] = {}
        for crowd in conflicts.crowds:
            network.check()
            self._separate([crowd])
        for tangle in conflicts.tangles:
            self._separate(tangle)
        for occupation, closure in conflicts.closed:
            self._keep_out(occupation, closure)
        for rotation in conflicts.rotations:
            self._forbid(rotation)
        for link in network.links_among(trains):
            self._keep(link)
        self.orders.tie_together(network.check)

    def minimise(self, group: Group, most: int) -> None:
        """`most` narrows every time that has a cost, and through the paths all the others."""
        self.model.minimize(self._cost(group, most))

    def read(self, values: Sequence[int]) -> tuple[Runs, list[Precedence]]:
        """A solution's runs, and enough of its precedences to settle the known conflicts."""

        def holds(literal: Literal) -> bool:
            index = literal.index
            return bool(values[index]) if index >= 0 else not values[~index]

        needed = [
            next(way for way in ways if holds(self.orders.literal(way)))
            for conditions, ways in self._choices.values()
            if all(map(holds, conditions))
        ]
        return {index: train.read(values) for index, train in self.trains.items()}, needed

    def _cost(self, group: Group, most: int) -> IntVar:
        """Each part costs at least its own bound, which narrows the windows of all the others."""
        self.network.check()
        total = self.model.new_int_var(group.bound, most, "")
        spare = most - sum(part.bound for part in group.parts)
        parts = [self._cost(part, part.bound + spare) for part in group.parts]
        own = LinearExpr.sum(parts) if parts else train_cost(self.trains[group.trains[0]])
        self.model.add(total == own)
        return total

    def _separate(self, crowds: Sequence[Crowd]) -> None:
        """If all are there, one of some crowd is over before another of it begins."""
        pairs = (pair for crowd in crowds for pair in permutations(crowd, 2))
        ways = [way for pair in pairs if (way := precedence(*pair))]
        conditions = [self._present(each) for crowd in crowds for each in crowd]
        clause = [*(~each for each in conditions), *map(self.orders.literal, ways)]
        key = frozenset(literal.index for literal in clause)
        if key not in self._choices:
            self._choices[key] = conditions, ways
            self.model.add_bool_or(clause)

    def _present(self, occupation: Occupation) -> IntVar:
        return self.trains[occupation.train].uses_any(occupation.operations)

    def _keep_out(self, occupation: Occupation, closure: Closure) -> None:
        times, origin = self.trains[occupation.train].times, self.frame.origin
        begin, end, present = occupation.begin, occupation.end, self._present(occupation)
        after = self.frame.always if end is None else self.frame.boolean(None)
        waits = self.model.add(times[begin.layer] + begin.offset >= closure.end - origin)
        waits.only_enforce_if(present, after)
        if end is not None:
            clears = self.model.add(times[end.layer] + end.offset <= closure.start - origin)
            clears.only_enforce_if(present, ~after)

    def _forbid(self, rotation: Rotation) -> None:
        handovers = map(self.orders.literal, rotation.handovers)
        arcs = (
            self.trains[train].uses[to] if at is None else self.trains[train].arcs[at, to]
            for train, at, to in rotation.arcs
        )
        self.model.add_bool_or([~each for each in (*handovers, *arcs)])

    def _keep(self, link: Link) -> None:
        first, second = self.trains[link.first_train], self.trains[link.second_train]
        start = first.times[first.course.layer[link.first_operation]]
        then = second.times[second.course.layer[link.second_operation]]
        self.model.add(then >= start + link.lag).only_enforce_if(
            first.uses[link.first_operation], second.uses[link.second_operation]
        )


def _contested_layers(
    network: Network, trains: Collection[int], conflicts: Conflicts
) -> dict[int, set[int]]:
    layers: dict[int, set[int]] = defaultdict(set)
    occupations = {each for crowd in conflicts.all_crowds() for each in crowd}
    for each in occupations.union(occupation for occupation, _ in conflicts.closed):
        layers[each.train].update(moment.layer for moment in (each.begin, each.end) if moment)
    for rotation in conflicts.rotations:
        for train, layer, other, other_layer, *_ in rotation.handovers:
            layers[train].add(layer)
            layers[other].add(other_layer)
    for train, at, other, to, _ in network.links_among(trains):
        layers[train].add(network.courses[train].layer[at])
        layers[other].add(network.courses[other].layer[to])
    return layers
