"""Improving a whole plan by annealing, on one or more threads."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from railstitch.engine.board import Board
from railstitch.engine.clock import Clock

_ROUND_SECONDS = 0.04
_MOVES_A_ROUND_ON_A_BUDGET = 100
_PATIENCE_AN_OPERATION = 300
_LEAST_PATIENCE = 5000


class Search:
    """Each thread anneals a board of its own. Between rounds they compare plans."""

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

        `is_enough` is asked between rounds, when the boards may be read.
        """
        started, span = clock.elapsed, clock.left
        size = _MOVES_A_ROUND_ON_A_BUDGET if moves is not None else 10
        best_cost, improved_at = self.best.best_cost, 0
        with ThreadPoolExecutor(len(self._boards)) as pool:
            while not clock.is_up and not is_enough():
                if moves is not None and self.moves >= moves:
                    return
                if self.best.best_cost < best_cost:
                    best_cost, improved_at = self.best.best_cost, self.moves
                elif self.moves - improved_at > self._patience:
                    return
                done = self.moves / moves if moves else (clock.elapsed - started) / span
                began = time.monotonic()
                self._round(pool, size, done)
                if moves is None:
                    pace = size * _ROUND_SECONDS / (time.monotonic() - began)
                    size = max(1, min(2 * size, int(pace)))

    def _round(self, pool: ThreadPoolExecutor, size: int, done: float) -> None:
        first, *others = self._boards
        mean_delay_cost = max(0.0, self.best.best_cost - self._floor) / len(first.problem.trains)
        temperature = first.tuning.temperature(mean_delay_cost, done)
        running = [pool.submit(board.anneal, size, temperature) for board in others]
        first.anneal(size, temperature)
        for each in running:
            each.result()
        self.moves += size * len(self._boards)
