"""Railstitch: a railway dispatching planner.

The names in `__all__` are its Python API. They are imported on first use, for every command
imports this package and most never need the solver.
"""

from typing import TYPE_CHECKING

__all__ = ["InputError", "Problem", "Solution", "read_problem", "solve"]
__version__ = "0.1.0"

if TYPE_CHECKING:
    from railstitch.api import Problem, Solution, read_problem, solve
    from railstitch.model.errors import InputError
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from railstitch import api

        return getattr(api, name)

    def __dir__():
        return sorted({*globals(), *__all__})
