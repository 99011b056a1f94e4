"""Solving a problem: a first plan, the search, and on request the exact solver beside it."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from typing import Literal

from railstitch.engine.board import Board
from railstitch.engine.clock import Clock, InnerStop
from railstitch.engine.first_plan import FirstPlan, Stuck
from railstitch.engine.hurrying import horizon_of, hurried
from railstitch.engine.problem import Problem, Schedule
from railstitch.engine.result import Obstacle, Result
from railstitch.engine.search import Search
from railstitch.engine.tuning import Tuning

MOST_WORKERS = 2

_ATTEMPTS_BEFORE_EXACT = 50
_FIRST_COOLING_SHARE = 0.1
_LONGEST_FIRST_COOLING = 3.0
_HURRY_SHARE = 0.05
_LONGEST_HURRY = 1.0


def solve(
    problem: Problem,
    *,
    time_limit: float,
    seed: int = 0,
    exact: bool = False,
    moves: int | None = None,
    workers: int | None = None,
    start_from: Schedule | None = None,
    on_better: Callable[[int, float], None] | None = None,
    stop: threading.Event | None = None,
    tuning: Tuning | None = None,
) -> Result:
    """Find the cheapest schedule that time allows.

    With `moves`, the search ends after so many, and the same seed and workers repeat it exactly.
    `on_better` is told the cost and time of each better schedule, from any thread.
    """
    whole = Clock(time_limit, stop)
    run = _Run(problem, Clock(time_limit, whole.stop), seed, on_better)
    if not problem.trains:
        run.found((), 0)
        return run.result()
    if start_from is None and run.clock.stop.is_set():
        return run.result()
    board = Board(problem, seed=seed, tuning=tuning)
    workers = workers or min(MOST_WORKERS, os.cpu_count() or 1)
    if (start_from is not None and board.load(start_from)) or run.find_first(board):
        if (horizon := horizon_of(problem)) is not None:
            run.clock.limit -= min(_LONGEST_HURRY, _HURRY_SHARE * time_limit)
        if exact:
            run.search_and_prove(board, workers)
        else:
            run.search(board, run.clock, workers, moves)
        run.let_go(board)
        if horizon is not None:
            run.hurry(board, horizon, whole)
    return run.result()


class _Run:
    """What is known so far. The search and the exact solver both add to it."""

    def __init__(
        self,
        problem: Problem,
        clock: Clock,
        seed: int,
        on_better: Callable[[int, float], None] | None,
    ) -> None:
        self.problem, self.clock, self.seed = problem, clock, seed
        self._on_better = on_better
        self._lock = threading.Lock()
        self._schedule: Callable[[], Schedule] | None = None
        self._cost: int | None = None
        self._bound: int | None = None
        self._first_seconds: float | None = None
        self._stuck: Stuck | None = None
        self._moves = self._conflicts = 0

    def found(self, schedule: Schedule, cost: int) -> None:
        self._offer(lambda: schedule, cost)

    def _offer(self, schedule: Callable[[], Schedule], cost: int) -> None:
        """Most better schedules are soon beaten, so one is put together only if it is asked for."""
        with self._lock:
            if self._cost is not None and cost >= self._cost:
                return
            self._schedule, self._cost = cache(schedule), cost
            if self._first_seconds is None:
                self._first_seconds = self.clock.elapsed
            if self._on_better is not None:
                self._on_better(cost, self.clock.elapsed)

    def _incumbent(self) -> Schedule | None:
        return None if self._schedule is None else self._schedule()

    def _is_proven(self) -> bool:
        return self._cost is not None and self._cost <= (self._bound or 0)

    def find_first(self, board: Board) -> bool:
        """Put a whole plan on the board. Where the quick way keeps failing, try the exact one."""
        first = FirstPlan(board, self.seed)
        for _ in range(_ATTEMPTS_BEFORE_EXACT):
            stuck = first.attempt(self.clock)
            if stuck is None:
                return True
            self._stuck = stuck if stuck.obstacle else self._stuck
            if stuck.is_proven or self.clock.is_up:
                return False
        with self._proving() as (_, over):
            while not (over.is_set() or self._cost is not None or self.clock.is_up):
                if (stuck := first.attempt(self.clock)) is None:
                    return True
                if stuck.is_proven:
                    self._stuck = stuck
                    return False
        schedule = self._incumbent()
        return schedule is not None and board.load(schedule)

    def search(self, board: Board, clock: Clock, workers: int, moves: int | None = None) -> None:
        search = Search(board, seed=self.seed, workers=workers)

        def is_enough() -> bool:
            best = search.best
            if self._cost is None or best.best_cost < self._cost:
                self._offer(best.best_schedule(), best.best_cost)
            return self._is_proven()

        search.run(clock, moves, is_enough)
        is_enough()
        self._moves += search.moves

    def search_and_prove(self, board: Board, workers: int) -> None:
        """The search cools quickly once, for the exact solver does better from a good plan.

        That has no need to wait: its first groups are small, and often they are all that it takes.
        """
        self.found(board.schedule(), board.cost)
        self._bound = self._bound or 0
        if self._is_proven() or self.clock.is_up:
            return
        with self._proving() as (proving, over):
            first_cooling = min(_LONGEST_FIRST_COOLING, _FIRST_COOLING_SHARE * self.clock.left)
            self.search(board, Clock(first_cooling, over), max(1, workers - 1))
            rest = Clock(self.clock.left, over)
            if (schedule := self._to_improve(rest)) and board.load(schedule):
                self.search(board, rest, max(1, workers - 1))
            if schedule := self._to_improve(rest):
                from railstitch.engine.polishing import polish  # OR-Tools is slow to import

                polish(board, schedule, rest, self.seed, self.found)
            wait([proving])

    def _to_improve(self, clock: Clock) -> Schedule | None:
        return None if clock.is_up or self._is_proven() else self._incumbent()

    def let_go(self, board: Board) -> None:
        """Where time is free, a solver may leave a train later than it need be."""
        if board.may_hold:
            self._take_if_no_dearer(board, self._incumbent())

    def hurry(self, board: Board, horizon: int, clock: Clock) -> None:
        """After a horizon it may also leave a train behind others for no reason."""
        if schedule := self._incumbent():
            self._take_if_no_dearer(
                board, hurried(self.problem, schedule, horizon, clock, self.seed)
            )

    def _take_if_no_dearer(self, board: Board, schedule: Schedule | None) -> None:
        if schedule and board.load(schedule):
            board.let_go()
            kept = board.schedule()
            self.found(kept, board.cost)
            if board.cost == self._cost:
                self._schedule = lambda: kept

    @contextmanager
    def _proving(self) -> Iterator[tuple[Future[None], threading.Event]]:
        """Run the exact solver in a thread. The event stops it, and is set if it ends the run.

        It may also give up on a problem that is too large, which leaves the time to the search.
        """
        over = InnerStop(self.clock.stop)

        def end(proving: Future[None]) -> None:
            if proving.exception() or self._is_proven() or (self._stuck and self._stuck.is_proven):
                over.set()

        with ThreadPoolExecutor(1) as pool:
            proving = pool.submit(self._prove, over)
            proving.add_done_callback(end)
            try:
                yield proving, over
            finally:
                over.set()
        proving.result()

    def _prove(self, stop: threading.Event) -> None:
        from railstitch.engine.exact.solver import solve_exactly  # OR-Tools is slow to import

        result = solve_exactly(
            self.problem,
            time_limit=self.clock.left,
            seed=self.seed,
            # Taking over a schedule is slow, and of no use after a stop.
            incumbent=lambda: None if stop.is_set() else self._incumbent(),
            on_schedule=self.found,
            on_bound=self._raise_bound,
            stop=stop,
        )
        self._conflicts += result.conflicts
        if result.schedule is not None and result.cost is not None:
            self.found(result.schedule, result.cost)
        if result.bound is not None:
            self._raise_bound(result.bound)
        if result.status == "infeasible" and result.obstacle is not None:
            self._stuck = Stuck(result.obstacle, is_proven=True)

    def _raise_bound(self, bound: int) -> None:
        self._bound = max(bound, self._bound or 0)

    def result(self) -> Result:
        schedule = self._incumbent()
        status: Literal["optimal", "feasible", "infeasible", "unknown"] = "unknown"
        obstacle: Obstacle | None = None
        if schedule is not None:
            status = "optimal" if self._is_proven() else "feasible"
        elif self._stuck is not None:
            status = "infeasible" if self._stuck.is_proven else "unknown"
            obstacle = self._stuck.obstacle
        return Result(
            status=status,
            schedule=schedule,
            cost=self._cost,
            bound=self._cost if status == "optimal" else self._bound,
            seconds=self.clock.elapsed,
            first_seconds=self._first_seconds,
            moves=self._moves,
            conflicts=self._conflicts,
            obstacle=obstacle,
        )
