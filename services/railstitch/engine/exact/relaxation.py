"""A CP-SAT model of some trains that knows only some of their conflicts."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr
from ortools.sat.python.cp_model_helper import Literal

from railstitch.engine.exact.choices import Choice, choices_of
from railstitch.engine.exact.conflicts import Conflicts, Rotation
from railstitch.engine.exact.groups import Group
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.occupations import Occupation, Precedence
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
        self._choices: list[tuple[list[IntVar], Sequence[Precedence]]] = []
        for choice in choices_of(conflicts):
            network.check()
            self._separate(choice)
        for occupation, closure in conflicts.closed:
            self._keep_out(occupation, closure)
        for rotation in conflicts.rotations:
            self._forbid(rotation)
        for link in network.links_among(trains):
            self._keep(link)
        self.orders.tie_together(network.check)

    @property
    def choices(self) -> int:
        return len(self._choices)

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
            for conditions, ways in self._choices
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

    def _separate(self, choice: Choice) -> None:
        used = (self.trains[train].uses_any(operations) for train, operations in choice.users)
        conditions = [each for each in used if each is not self.frame.always]
        self._choices.append((conditions, choice.ways))
        ways = map(self.orders.literal, choice.ways)
        self.model.add_bool_or([*(~each for each in conditions), *ways])

    def _keep_out(self, occupation: Occupation, closure: Closure) -> None:
        times, origin = self.trains[occupation.train].times, self.frame.origin
        begin, end = occupation.begin, occupation.end
        present = self.trains[occupation.train].uses_any(occupation.operations)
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
