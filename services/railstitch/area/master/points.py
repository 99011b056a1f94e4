"""A piece as the master sees it: its gates and its meters."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from railstitch.area.master.prices import prices_of, with_rising_costs
from railstitch.engine.exact.course import Course
from railstitch.engine.exact.network import Network
from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Start
from railstitch.model.clauses import Meter, Price


class Spot(NamedTuple):
    """Where a gate or a timed meter is: at the start of whichever operation the leg uses."""

    leg: int
    layer: int
    operations: frozenset[int]


class Points:
    """A cost for waiting, or one that falls with time, has no meter: the bound leaves it out."""

    def __init__(self, piece: Piece, check: Callable[[], None]) -> None:
        distinct = [(*gates.entries, *gates.exits) for gates in piece.gates]
        self.network = Network(with_rising_costs(piece.problem), check, distinct)
        self.tracks: dict[int, Mapping[int, str]] = {}
        """By gate and operation."""
        self.spots: dict[int, Spot] = {}
        self.meters: dict[int, Meter] = {}
        self.charges: dict[int, int] = {}
        """By leg: the meter of its track charges, if it has any."""
        self._first_meter = 2 * len(piece.gates)
        self._of_leg: dict[int, list[int]] = defaultdict(list)
        for course, gates in zip(self.network.courses, piece.gates, strict=True):
            self._add_gate(course, 2 * course.index, 0, gates.entries)
            self._add_gate(course, 2 * course.index + 1, len(course.layers) - 1, gates.exits)
            for spot, prices in _priced_spots(course).items():
                self.spots[self._add_meter(Meter(course.index, tuple(prices)))] = spot
            if most := sum(operation.charge for operation in course.operations.values()):
                meter = Meter(course.index, (Price(0, rate=1, step=0),), most)
                self.charges[course.index] = self._add_meter(meter)

    def of(self, legs: Iterable[int]) -> list[int]:
        return [point for leg in legs for point in self._of_leg[leg]]

    def gates_of(self, legs: Iterable[int]) -> list[int]:
        return [point for point in self.of(legs) if point in self.tracks]

    def steps(self, leg: int, path: Sequence[Start]) -> Iterator[tuple[int, int]]:
        """The gates and timed meters that a path passes, each with its place on the path."""
        stand_in = self.network.courses[leg].stand_in
        for point in self.of([leg]):
            if spot := self.spots.get(point):
                for step, start in enumerate(path):
                    if stand_in.get(start.operation, start.operation) in spot.operations:
                        yield point, step

    def charged(self, leg: int, path: Sequence[Start]) -> int:
        operations = self.network.problem.trains[leg].operations
        return sum(operations[start.operation].charge for start in path)

    def _add_gate(self, course: Course, gate: int, layer: int, tracks: Mapping[int, str]) -> None:
        if tracks:
            self.tracks[gate] = {at: tracks[at] for at in tracks if at in course.operations}
            self.spots[gate] = Spot(course.index, layer, frozenset(self.tracks[gate]))
            self._of_leg[course.index].append(gate)

    def _add_meter(self, meter: Meter) -> int:
        point = self._first_meter + len(self.meters)
        self.meters[point] = meter
        self._of_leg[meter.leg].append(point)
        return point


def _priced_spots(course: Course) -> dict[Spot, list[Price]]:
    """Operations of one layer that have the same price share a meter."""
    users: dict[tuple[int, int, tuple[Price, ...]], list[int]] = defaultdict(list)
    for at, operation in course.operations.items():
        for place, prices in enumerate(prices_of(operation)):
            users[course.layer[at], place, prices].append(at)
    spots: dict[Spot, list[Price]] = defaultdict(list)
    for (layer, _, prices), operations in users.items():
        spots[Spot(course.index, layer, frozenset(operations))] += prices
    return spots
