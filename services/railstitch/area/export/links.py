"""Links between two trains as tokens: resources that stand for no track.

The first train holds a token from time 0 until its linked operation has started and the lag has
passed. The second needs it to start its own.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from railstitch.area.export.losses import Loss
from railstitch.engine.problem import Claim, Problem, Train

_Lags = frozenset[tuple[int, int]]
"""The first train's operations that a link leads from, each with its lag."""


class Tokens:
    def __init__(self, problem: Problem) -> None:
        self.names: list[str] = []
        """The tokens are numbered on from the problem's resources."""
        self.claims: dict[tuple[int, int], list[Claim]] = defaultdict(list)
        """By train and operation."""
        self.held_at_first: dict[int, list[int]] = defaultdict(list)
        """By train."""
        self.losses: set[tuple[Loss, int]] = set()
        """Each with the train that it concerns."""
        for (first, second, lags), operations in self._grouped(problem).items():
            token = len(problem.resources) + len(self.names)
            self.names.append(f"{problem.trains[second].name} after {problem.trains[first].name}")
            if not self._hold(token, first, problem.trains[first], dict(lags)):
                self.losses.add((Loss.FORMATION, second))
            for operation in operations:
                # For a second, or it could slip through at time 0 before the token is taken.
                self.claims[second, operation].append(Claim(token, 0, 1, from_start=True))

    def _grouped(self, problem: Problem) -> dict[tuple[int, int, _Lags], list[int]]:
        """The second train's operations that wait for the same thing share a token."""
        waits: dict[tuple[int, int, int], dict[int, int]] = defaultdict(dict)
        for first, operation, second, waiting, lag in problem.links:
            if first == second:
                self.losses.add((Loss.TIME_LOST_IN_STOPPING, first))
                continue
            if lag < 0:
                self.losses.add((Loss.FORMATION, second))
            lags = waits[first, second, waiting]
            lags[operation] = max(lag, lags.get(operation, 0))
        grouped = defaultdict(list)
        for (first, second, waiting), lags in waits.items():
            grouped[first, second, frozenset(lags.items())].append(waiting)
        return grouped

    def _hold(self, token: int, number: int, train: Train, lags: Mapping[int, int]) -> bool:
        """False if on some path it is held for longer than the links ask."""
        before = set(_leading_to(train, lags))
        self.held_at_first[number].append(token)
        for index in before:
            self.claims[number, index].append(Claim(token))
        for index, lag in lags.items():
            if lag:
                self.claims[number, index].append(Claim(token, 0, lag, from_start=True))
        onward = {each for index in before for each in train.operations[index].successors}
        return onward | set(train.entries()) <= before | set(lags)


def _leading_to(train: Train, operations: Mapping[int, int]) -> Iterator[int]:
    found = set(operations)
    for index in reversed(range(len(train.operations))):
        if not found.isdisjoint(train.operations[index].successors):
            found.add(index)
            yield index
