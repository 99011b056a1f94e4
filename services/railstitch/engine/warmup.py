"""Compiling the kernel, or loading it, before any clock is running."""

from functools import cache

from railstitch.engine.cache import cache_folder

_MARK = "complete"


def is_compiled() -> bool:
    return (cache_folder() / _MARK).exists()


@cache
def warm_up() -> None:
    """Call each of the kernel's entry points once."""
    from railstitch.engine.board import Board  # numba is slow to import
    from railstitch.engine.problem import Operation, Problem, Train

    train = Train("", (Operation(1, successors=(1,)), Operation(0)))
    board = Board(Problem(trains=(train,), resources=()))
    board.set_out([])
    board.advance(0)
    board.start_annealing()
    board.anneal(1, 0.0)
    (cache_folder() / _MARK).touch()
