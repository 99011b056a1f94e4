"""Improving a whole plan by annealing, on one or more threads."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from railstitch.engine.board import Board
from railstitch.engine.clock import Clock

_ROUND_SECONDS = 0.04
_MOVES_AT_A_TIME = 25
_PATIENCE_AN_OPERATION = 300
_LEAST_PATIENCE = 5000


class Search:
    """Each thread anneals a board of its own, and the best of them counts.

    They do not share plans: on congested lines two separate runs end better than two that follow
    whichever leads.
    """

    def __init__(self, board: Board, *, seed: int, workers: int) -> None:
        board.start_annealing()
        self._boards = [board, *(board.twin((seed, worker)) for worker in range(1, workers))]
        self._floor = board.least_cost
        self._patience = _LEAST_PATIENCE + _PATIENCE_AN_OPERATION * len(board.tables.ops)
        self.moves = 0

    @property
    def best(self) -> Board:
        return min(self._boards, key=lambda board: board.best_cost)

    def run(self, clock: Clock, moves: int | None, is_enough: Callable[[], bool]) -> None:
        """Cool over the move budget if there is one, and otherwise over the time that is left.

        `is_enough` is asked between rounds, when the boards may be read. A search that has long
        found nothing better ends early.
        """
        started, span = clock.elapsed, clock.left
        best_cost, improved_at = self.best.best_cost, 0
        with ThreadPoolExecutor(len(self._boards)) as pool:
            while not is_enough() and not clock.is_up and (moves is None or self.moves < moves):
                if self.best.best_cost < best_cost:
                    best_cost, improved_at = self.best.best_cost, self.moves
                elif self.moves - improved_at > self._patience:
                    return
                if moves is None:
                    done = (clock.elapsed - started) / span
                    self._round(pool, done, min(_ROUND_SECONDS, clock.left), clock.stop)
                else:
                    self._round(pool, self.moves / moves, 0.0, clock.stop)

    def _round(
        self, pool: ThreadPoolExecutor, done: float, seconds: float, stop: threading.Event
    ) -> None:
        first, *others = self._boards
        delay_cost = max(0.0, self.best.best_cost - self._floor)
        trains = len(first.problem.trains)
        temperature = first.tuning.temperature(delay_cost, first.delayed_trains, trains, done)
        clock = Clock(seconds, stop)
        running = [pool.submit(_anneal, board, temperature, clock) for board in others]
        self.moves += _anneal(first, temperature, clock) + sum(each.result() for each in running)


def _anneal(board: Board, temperature: float, clock: Clock) -> int:
    """Make some moves, and more until time is up. Gives how many."""
    moves = 0
    while moves == 0 or not clock.is_up:
        board.anneal(_MOVES_AT_A_TIME, temperature)
        moves += _MOVES_AT_A_TIME
    return moves
