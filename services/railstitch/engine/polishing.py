"""Polishing a schedule: the exact solver takes one window of time after another."""

from collections.abc import Callable
from random import Random

from railstitch.engine.board import Board
from railstitch.engine.clock import Clock
from railstitch.engine.exact.solver import solve_exactly
from railstitch.engine.problem import Schedule
from railstitch.engine.windows import Window, window_of

_SECONDS_A_WINDOW = 1.0
_FIRST_STARTS_A_WINDOW = 100
_GROWTH = 1.3


def polish(
    board: Board,
    schedule: Schedule,
    clock: Clock,
    seed: int,
    found: Callable[[Schedule, int], None],
) -> None:
    """Windows grow while they are solved in time, and shrink when they are not."""
    random, size = Random(seed), float(_FIRST_STARTS_A_WINDOW)
    if not board.load(schedule):
        return
    schedule, cost = board.schedule(), board.cost
    while not clock.is_up:
        times = sorted(start.time for path in schedule for start in path)
        count = max(2, min(int(size), len(times)))
        first = random.randint(0, max(0, len(times) - count))
        window = window_of(board.problem, schedule, times[first] - 1, times[first:][:count][-1])
        proposal, is_proven = _solve(window, clock, random.getrandbits(31))
        if proposal is not None and board.load(proposal) and board.cost < cost:
            schedule, cost = board.schedule(), board.cost
            found(schedule, cost)
        elif is_proven and count == len(times):
            return
        size = count * _GROWTH + 1 if is_proven else count / _GROWTH


def _solve(window: Window, clock: Clock, seed: int) -> tuple[Schedule | None, bool]:
    """The whole schedule with the window's improved, if it was, and whether that is its optimum."""
    result = solve_exactly(
        window.problem,
        time_limit=min(_SECONDS_A_WINDOW, clock.left),
        seed=seed,
        incumbent=lambda: window.present,
        stop=clock.stop,
    )
    is_proven = result.status == "optimal"
    if result.schedule is None or result.schedule == window.present:
        return None, is_proven
    return window.splice(result.schedule), is_proven
