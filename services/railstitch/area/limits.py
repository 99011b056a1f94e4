"""Refusing an input that the engine cannot count."""

from railstitch.engine.limits import beyond_limits
from railstitch.engine.problem import Problem
from railstitch.model.errors import InputError, Mistake


def require_countable(problem: Problem, name: str) -> None:
    if cause := beyond_limits(problem):
        raise InputError([Mistake(name, cause)])
