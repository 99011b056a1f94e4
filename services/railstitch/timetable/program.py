"""An integer programme, for the cases that a flow or a sweep cannot settle."""

import time
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

Terms = Mapping[int, int]
"""A factor for each variable, by its index."""

_POLL_SECONDS = 0.1
_EXACT_AND_QUIET = "limits/gap = 0\nmisc/catchctrlc = FALSE\n"


class Solved(NamedTuple):
    values: list[int] | None
    proven: bool
    """They are optimal or, with none, there are none."""


class Program:
    def __init__(self, upper_bounds: Iterable[int]) -> None:
        from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]

        self._api: Any = pywraplp
        self._solver = self._api.Solver.CreateSolver("SCIP")
        self._solver.SetSolverSpecificParametersAsString(_EXACT_AND_QUIET)
        self._variables = [self._solver.IntVar(0, most, "") for most in upper_bounds]

    def require(self, terms: Terms, least: int, most: int) -> None:
        row = self._solver.Constraint(least, most)
        for index, factor in terms.items():
            row.SetCoefficient(self._variables[index], factor)

    def minimise(self, terms: Terms, deadline: float) -> Solved:
        milliseconds = int((deadline - time.monotonic()) * 1000)
        if milliseconds <= 0:
            return Solved(None, proven=False)
        objective = self._solver.Objective()
        objective.Clear()
        for index, factor in terms.items():
            objective.SetCoefficient(self._variables[index], factor)
        self._solver.SetTimeLimit(milliseconds)
        status, known = self._solve(), self._api.Solver
        if status not in (known.OPTIMAL, known.FEASIBLE):
            return Solved(None, proven=status == known.INFEASIBLE)
        values = [round(variable.solution_value()) for variable in self._variables]
        return Solved(values, proven=status == known.OPTIMAL)

    def _solve(self) -> int:
        """In a thread, so that Ctrl-C is heard."""
        parameters = self._api.MPSolverParameters()
        parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(self._solver.Solve, parameters)
            try:
                return int(solving.result())
            finally:
                while not solving.done():
                    self._solver.InterruptSolve()
                    wait([solving], _POLL_SECONDS)
