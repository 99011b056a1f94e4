"""Refusing a caller's arguments before any work is done."""

import os
import threading
from numbers import Integral, Real

from railstitch.api.posing import Problem
from railstitch.api.solution import Solution
from railstitch.model.outcome import LARGEST_SEED, LONGEST_TIME_LIMIT

_MOST_WORKERS = 64
_MOST_MOVES = 2**62


def check_kinds(
    problem: object, exact: object, start_from: object, on_better: object, stop: object
) -> None:
    for name, value, kind, wanted in (
        ("problem", problem, Problem, "what read_problem gives"),
        ("exact", exact, bool, "True or False"),
        ("start_from", start_from, Solution | str | os.PathLike | None, "a Solution or a path"),
        ("stop", stop, threading.Event | None, "a threading.Event"),
    ):
        if not isinstance(value, kind):
            raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}.")
    if on_better is not None and not callable(on_better):
        raise TypeError("on_better must be a function that takes a cost and seconds.")


def check_numbers(
    time_limit: float, seed: int, exact: bool, moves: int | None, workers: int | None
) -> None:
    check_positive("time_limit", time_limit, LONGEST_TIME_LIMIT, "s")
    _check_whole("seed", seed, 0, LARGEST_SEED)
    if workers is not None:
        _check_whole("workers", workers, 1, _MOST_WORKERS)
    if moves is not None:
        _check_whole("moves", moves, 0, _MOST_MOVES)
        if exact:
            raise ValueError("an exact run cannot be limited by moves. Give it a time_limit.")


def check_positive(name: str, value: float, most: int, unit: str) -> None:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}.")
    if not 0 < value <= most:
        raise ValueError(f"{name} must be above 0 and at most {most} {unit}, not {value}.")


def _check_whole(name: str, value: int, least: int, most: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}.")
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}.")
