"""Running CP-SAT under a watch."""

import math
import warnings
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import NamedTuple

from ortools.sat.python import cp_model

from railstitch.engine.exact.watch import POLL_SECONDS, OutOfTimeError, Watch

SOLUTIONS_KEPT = 3

Values = Sequence[int]
"""A solution: the value of each variable, by its index."""


class Answer(NamedTuple):
    proven: bool
    """The last solution is optimal or, with none, there is none."""
    solutions: list[Values]
    """The last few, with the best at the end."""
    bound: int
    dead_ends: int = 0
    """A measure of the effort that does not depend on the machine."""


@dataclass(frozen=True)
class Sat:
    watch: Watch
    seed: int
    workers: int

    def minimise(self, model: cp_model.CpModel, enough: Callable[[int], bool]) -> Answer:
        """`enough` is asked now and then, in the caller's thread, with the bound so far."""
        return self._run(self._solver(), model, enough)

    def satisfy(self, model: cp_model.CpModel) -> Values | None:
        """A solution, or None if there is proven to be none."""
        solver = self._solver()
        solver.parameters.search_branching = cp_model.PORTFOLIO_WITH_QUICK_RESTART_SEARCH
        answer = self._run(solver, model, lambda _: False)
        if not answer.proven and not answer.solutions:
            raise OutOfTimeError
        return answer.solutions[-1] if answer.solutions else None

    def _run(
        self, solver: cp_model.CpSolver, model: cp_model.CpModel, enough: Callable[[int], bool]
    ) -> Answer:
        self.watch.check()
        listener = _Listener()
        solver.best_bound_callback = listener.on_bound
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, model, listener)
            try:
                while not wait([solving], POLL_SECONDS).done:
                    if self.watch.is_over() or enough(listener.bound):
                        break
            finally:
                while not solving.done():  # A stop that comes before the search starts is lost.
                    solver.stop_search()
                    wait([solving], POLL_SECONDS)
        status = solving.result()
        if status == cp_model.MODEL_INVALID:
            warnings.warn(f"The exact solver gave up: {model.validate()}", stacklevel=1)
            raise OutOfTimeError
        if status == cp_model.OPTIMAL:
            listener.on_bound(solver.objective_value)
        proven = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        return Answer(proven, list(listener.solutions), listener.bound, solver.num_conflicts)

    def _solver(self) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.max_time_in_seconds = self.watch.left()
        parameters.catch_sigint_signal = False
        parameters.random_seed = self.seed % 2**31
        parameters.num_workers = parameters.num_full_subsolvers = self.workers
        parameters.subsolvers.extend(["no_lp", "quick_restart_no_lp"])
        # The models are many, with few Booleans and wide times. Preparing one takes longer than
        # searching it, and a linear relaxation of an order says next to nothing.
        parameters.cp_model_presolve = False
        parameters.cp_model_probing_level = 0
        parameters.symmetry_level = 0
        parameters.transitive_precedences_work_limit = 0
        parameters.use_sat_inprocessing = False
        parameters.linearization_level = 0
        parameters.new_linear_propagation = False
        return solver


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.solutions: deque[Values] = deque(maxlen=SOLUTIONS_KEPT)
        self.bound = 0

    def on_solution_callback(self) -> None:
        self.solutions.append(list(self.response_proto.solution))

    def on_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            # A float that is too large to be exact may have been rounded up.
            surely = bound if math.ulp(bound) <= 1 else math.nextafter(bound, 0)
            self.bound = max(self.bound, round(surely))
