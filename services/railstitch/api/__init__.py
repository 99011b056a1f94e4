"""The Python API: read a problem, and plan it in this process. `railstitch` gives out its names."""

from railstitch.api.posing import Problem
from railstitch.api.reading import read_problem
from railstitch.api.solution import Solution
from railstitch.api.solving import solve
from railstitch.model.errors import InputError

__all__ = ["InputError", "Problem", "Solution", "read_problem", "solve"]
