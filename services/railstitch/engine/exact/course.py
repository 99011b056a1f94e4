"""A train's graph, made ready for a model: twins merged, dead ends dropped, laid out in layers."""

import math
from collections.abc import Iterator, Mapping

from railstitch.engine.exact.ramps import charges_every_wait, sooner_is_free_from
from railstitch.engine.exact.twins import Twins
from railstitch.engine.problem import Operation, Train


class Course:
    """The operations that a train could use if it were alone, under their own numbers.

    Every path climbs through the layers from the first to the last, and each layer has one time:
    the start of the path's operation in it or, if the path skips it, of its next operation. So a
    model needs a variable for each layer, not each operation, and none of them is optional.
    """

    def __init__(self, index: int, train: Train, twins: Mapping[int, Twins]) -> None:
        self.index = index
        self.twins = twins
        self.stand_in = {twin: first for first, each in twins.items() for twin in each.values()}
        merged = [at for at in range(len(train.operations)) if self.stand_in.get(at, at) == at]
        self.operations = _usable({at: train.operations[at] for at in merged}, train.entries())
        """With windows narrowed to what the train can reach. Empty if it has no path at all."""
        self.predecessors: dict[int, list[int]] = {at: [] for at in self.operations}
        for at, successor in self.arcs():
            self.predecessors[successor].append(at)
        self.layer = self._layering()
        self.layers: list[list[int]] = [[] for _ in range(max(self.layer.values(), default=-1) + 1)]
        self.timed_by: list[set[int]] = [set() for _ in self.layers]
        """For each layer, the operations whose start can be its time."""
        for at, layer in self.layer.items():
            self.layers[layer].append(at)
            lowest = min((self.layer[each] + 1 for each in self.predecessors[at]), default=0)
            for timed in range(lowest, layer + 1):
                self.timed_by[timed].add(at)
        self.sooner_is_free_from = max(
            (
                math.inf if charges_every_wait(each) else sooner_is_free_from(each)
                for each in self.operations.values()
            ),
            default=-math.inf,
        )
        """Down to this time, starting sooner never costs the train more."""

    def arcs(self) -> Iterator[tuple[int, int]]:
        return ((at, each) for at, op in self.operations.items() for each in op.successors)

    def can_skip(self, layer: int) -> bool:
        return len(self.timed_by[layer]) > len(self.layers[layer])

    def end_layer(self, at: int) -> int | None:
        """The layer whose time is the operation's end, if it ends."""
        return min((self.layer[each] for each in self.operations[at].successors), default=None)

    def _layering(self) -> dict[int, int]:
        layer: dict[int, int] = {}
        for at in self.operations:
            layer[at] = max((layer[each] + 1 for each in self.predecessors[at]), default=0)
        last = max(layer.values(), default=0)
        return {at: layer[at] if op.successors else last for at, op in self.operations.items()}


def _usable(operations: dict[int, Operation], entries: list[int]) -> dict[int, Operation]:
    earliest = _earliest_starts(operations, entries)
    latest: dict[int, float] = {}
    usable: dict[int, Operation] = {}
    for at in sorted(earliest, reverse=True):
        operation = operations[at]
        ready = earliest[at] + operation.duration
        onward = tuple(
            to for to in sorted(set(operation.successors)) if ready <= latest.get(to, -math.inf)
        )
        if operation.successors and not onward:
            continue
        last = max((latest[each] for each in onward), default=math.inf) - operation.duration
        latest[at] = last if operation.latest is None else min(last, operation.latest)
        usable[at] = operation._replace(
            successors=onward,
            earliest=earliest[at],
            latest=None if latest[at] == math.inf else int(latest[at]),
        )
    return dict(reversed(usable.items()))


def _earliest_starts(operations: dict[int, Operation], entries: list[int]) -> dict[int, int]:
    reached = {at: operations[at].earliest for at in entries if at in operations}
    earliest = {}
    for at, operation in operations.items():
        if at not in reached:
            continue
        start = max(reached[at], operation.earliest)
        if operation.latest is None or start <= operation.latest:
            earliest[at] = start
            ready = start + operation.duration
            for successor in operation.successors:
                reached[successor] = min(reached.get(successor, ready), ready)
    return earliest
