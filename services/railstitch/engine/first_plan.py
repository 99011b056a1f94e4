"""The first plan: let the standing trains out, then route the others one by one."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from random import Random
from typing import NamedTuple

from railstitch.engine.blocking import in_the_way, queued_behind
from railstitch.engine.board import Board
from railstitch.engine.clock import Clock
from railstitch.engine.deadlocks import prove_deadlock
from railstitch.engine.knots import TOLERANCES, Answer, untie
from railstitch.engine.ordering import Turns
from railstitch.engine.problem import Train
from railstitch.engine.result import Obstacle

_MOST_FAILURES = 60
"""Of one train in one attempt."""
_FOR_NO_KNOWN_CAUSE = 15
"""A failure with nobody queueing behind the train counts as so many."""
_STEP_BACK_EVERY = 3


class Stuck(NamedTuple):
    obstacle: Obstacle | None
    """None if time ran out first."""
    is_proven: bool = False


class FirstPlan:
    """Each attempt starts afresh, with other choices, and puts first whoever did not fit."""

    def __init__(self, board: Board, seed: int) -> None:
        self._board = board
        self._random = Random(seed)
        self._attempts = 0
        trains = board.problem.trains
        others = set(range(len(trains))).difference(board.standing)
        self._times = {train: _sets_out(trains[train]) for train in others}
        if board.standing:
            board.find_refuges()

    def attempt(self, clock: Clock) -> Stuck | None:
        """Leave a whole plan on the board, or say what was in the way."""
        board = self._board
        self._attempts += 1
        if not board.set_out(board.standing):
            return Stuck(Obstacle(kind="window", trains=tuple(board.standing), resources=()))
        if left := self._let_out(clock):
            return Stuck(None) if clock.is_up else self._explain(left, clock)
        return self._fit_in(clock)

    def _fit_in(self, clock: Clock) -> Stuck | None:
        """A train that does not fit goes ahead of some that did."""
        board, turns = self._board, Turns(self._times, self._board.after)
        failures: Counter[int] = Counter()
        while (train := turns.next()) is not None:
            if clock.is_up:
                return Stuck(None)
            behind = self._advance(train)
            if behind is None:
                turns.done(train, board.arrival(train))
                continue
            resources = tuple(in_the_way(board, train)[1])
            failures[train] += 1 if behind else _FOR_NO_KNOWN_CAUSE
            if not behind or failures[train] % _STEP_BACK_EVERY == 0:
                count = self._random.randint(1, 2 + failures[train])
                behind.update(islice(reversed(turns.arrivals), count))
            going = turns.make_way(train, behind)
            if failures[train] > _MOST_FAILURES or not going or not all(map(board.withdraw, going)):
                self._times[train] = min(self._times.values()) - 1
                return Stuck(Obstacle(kind="window", trains=(train,), resources=resources))
        return None

    def _advance(self, train: int) -> set[int] | None:
        """Route the train or, failing that, give those that queue for the track that it leaves.

        Without them it can wait there for a way, which is quicker to find than by pushing far.
        """
        board = self._board
        if any(board.advance(train, 0, each) for each in TOLERANCES[:2]):
            return None
        behind = queued_behind(board, train) & self._times.keys()
        if behind or not any(board.advance(train, 0, each) for each in TOLERANCES[2:]):
            return behind
        return None

    def _let_out(self, clock: Clock) -> list[int]:
        board = self._board
        trains = self._random.sample(board.standing, len(board.standing))
        orders = untie(trains, self._random)
        try:
            order = next(orders)
            while not clock.is_up:
                obeyed = any(board.advance(*order, each) for each in TOLERANCES[:2])
                blockers = () if obeyed or order.refuges else in_the_way(board, order.train)[0]
                order = orders.send(Answer(obeyed, tuple(blockers)))
        except StopIteration as end:
            return list(end.value)
        return trains

    def _explain(self, left: Sequence[int], clock: Clock) -> Stuck:
        board = self._board
        blocked = {train: in_the_way(board, train) for train in left if not board.advance(train)}
        # The proof is worth trying at once, and again now and then on larger groups of trains.
        if self._attempts.bit_count() == 1:
            stuck = {train: others for train, (others, _) in blocked.items()}
            if proof := prove_deadlock(
                board.problem, stuck, 1 + self._attempts, lambda: clock.is_up
            ):
                return Stuck(proof, is_proven=True)
        resources = sorted({each for _, resources in blocked.values() for each in resources})
        return Stuck(Obstacle(kind="deadlock", trains=tuple(left), resources=tuple(resources)))


def _sets_out(train: Train) -> int:
    """When the train can first be on a resource."""
    ready = 0
    operation = train.operations[0]
    while not operation.claims and operation.successors:
        ready = max(ready, operation.earliest) + operation.duration
        operation = train.operations[operation.successors[0]]
    return max(ready, operation.earliest)
