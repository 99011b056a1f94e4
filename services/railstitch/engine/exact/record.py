"""The best schedule and the best bound so far, whoever found them."""

from collections.abc import Callable, Collection

from railstitch.engine.exact.conflicts import inspect
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.runs import Runs, run_cost, run_of, schedule_of
from railstitch.engine.exact.watch import Watch
from railstitch.engine.problem import Problem, Schedule, cost_of
from railstitch.engine.result import Result

TRIAL_SHARE = 0.1
"""Of the time, for trying groups' runs in the best schedule: each try reads all of it."""

LOOK_SHARE = 0.1
"""Of the time, for taking over the caller's schedules, which at first come thick and fast."""


class Record:
    def __init__(
        self,
        problem: Problem,
        watch: Watch,
        incumbent: Callable[[], Schedule | None],
        on_schedule: Callable[[Schedule, int], None] | None,
        on_bound: Callable[[int], None] | None,
    ) -> None:
        self.problem = problem
        self.watch = watch
        self.schedule: Schedule | None = None
        self.cost: int | None = None
        self.bound = 0
        self.first_seconds: float | None = None
        self._incumbent = incumbent
        self._on_schedule = on_schedule
        self._on_bound = on_bound
        self._seen: Schedule | None = None
        self._runs: Runs = {}
        self._trial_seconds = self._look_seconds = 0.0
        self.conflicts = 0
        self._look()

    def _look(self) -> None:
        """Takes over the caller's schedule if it is better."""
        began = self.watch.seconds()
        if self.schedule is not None and self._look_seconds > LOOK_SHARE * began:
            return
        schedule = self._incumbent()
        if schedule is not None and schedule is not self._seen:
            self._seen = schedule
            self._keep(schedule, cost_of(self.problem, schedule))
            self._look_seconds += self.watch.seconds() - began

    def has_schedule(self) -> bool:
        self._look()
        return self.schedule is not None

    def is_proven(self) -> bool:
        self._look()
        return self.cost is not None and self.bound >= self.cost

    def raise_bound(self, bound: int) -> None:
        if bound > self.bound:
            self.bound = bound
            if self._on_bound:
                self._on_bound(bound)

    def runs(self, network: Network, trains: Collection[int]) -> Runs:
        """These trains' share of the best schedule, which must exist."""
        assert self.schedule is not None
        for train in trains:
            if train not in self._runs:
                self._runs[train] = run_of(network.courses[train], self.schedule[train])
        return {train: self._runs[train] for train in trains}

    def offer(self, network: Network, runs: Runs) -> None:
        """Tries these runs in place of their trains' in the best schedule."""
        began = self.watch.seconds()
        if len(runs) < len(network.courses) and self._trial_seconds > TRIAL_SHARE * began:
            return
        if total_cost(network, runs) >= total_cost(network, self.runs(network, runs)):
            return
        runs = self.runs(network, range(len(network.courses))) | runs
        conflicts, tracks = inspect(network, runs)
        self._trial_seconds += self.watch.seconds() - began
        if not conflicts:
            self.announce(schedule_of(network.courses, runs, tracks))

    def announce(self, schedule: Schedule) -> None:
        """Keeps and reports a schedule that is free of conflicts, if it is the best."""
        cost = cost_of(self.problem, schedule)
        if self._keep(schedule, cost) and self._on_schedule:
            self._on_schedule(schedule, cost)

    def result(self) -> Result:
        self._look_seconds = 0.0
        proven = self.is_proven()
        return Result(
            status="optimal" if proven else "unknown" if self.schedule is None else "feasible",
            schedule=self.schedule,
            cost=self.cost,
            bound=self.bound,
            seconds=self.watch.seconds(),
            first_seconds=self.first_seconds,
            conflicts=self.conflicts,
        )

    def _keep(self, schedule: Schedule, cost: int) -> bool:
        if self.cost is not None and cost >= self.cost:
            return False
        if self.schedule is None:
            self.first_seconds = self.watch.seconds()
        self.schedule, self.cost, self._runs = schedule, cost, {}
        return True


def total_cost(network: Network, runs: Runs) -> int:
    return sum(run_cost(network.courses[train], run) for train, run in runs.items())
