"""Compiling the kernel, or loading it, before any clock is running."""

from functools import cache

from railstitch.engine.cache import cache_folder

_MARK = "complete"


def is_compiled() -> bool:
    return (cache_folder() / _MARK).exists()


@cache
def warm_up() -> None:
    """Call each of the kernel's entry points once."""
    import numpy as np

    from railstitch.engine.boundaries import BoundedBoard, Ends  # numba is slow to import
    from railstitch.engine.chair import Chair
    from railstitch.engine.problem import Operation, Problem, Train

    train = Train("", (Operation(1, successors=(1,)), Operation(0)))
    problem = Problem(trains=(train,), resources=())
    board = BoundedBoard(problem, [Ends({}, {1: 0})], {}, seed=0, trials=1)
    board.withdraw(0)
    board.advance(0)
    board.start_annealing()
    board.anneal(1, 0.0)
    board.let_go()
    board.lags()
    board.obey(np.zeros(0, np.int64))
    chair = Chair(1, [[(0, 0)]], board.tuning, seed=0)
    chair.requests()
    chair.hear([])
    chair.close_up(0)
    chair.begin_improving()
    (cache_folder() / _MARK).touch()
