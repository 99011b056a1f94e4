"""Lamorgese and Mannino's compact model of a line, on CP-SAT. It shares no code with the planner.

Each two trains have an order on each section that they share, and opposing trains meet once. A
station's platforms flow from each train to one of its successors there. The paper's model is for
stations where every platform suits. Here each group of like platforms has its own flow, and a train
chooses a group. Blocks, the tail and the switches at a station's ends are as in the check.
"""

import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from ortools.sat.python import cp_model

from benchmarks.baselines.line_platforms import Group, Visit, groups_of, plan_of
from benchmarks.baselines.line_runs import Hold, Run, runs_of, windows_of
from railstitch.model.corridor import Corridor
from railstitch.model.outcome import Status
from railstitch.model.plan import Plan
from railstitch.model.running import run_time
from railstitch.model.units import COST_SCALE

WORKERS = 2

_HALF_A_CENT = COST_SCALE // 200
_STATUSES = {
    cp_model.OPTIMAL: Status.OPTIMAL,
    cp_model.FEASIBLE: Status.FEASIBLE,
    cp_model.INFEASIBLE: Status.INFEASIBLE,
    cp_model.UNKNOWN: Status.UNKNOWN,
}

Literal = cp_model.LiteralT


class Answer(NamedTuple):
    status: Status
    """Infeasible means that no plan is within the ceiling."""
    plan: Plan | None
    cost: float | None
    bound: float


def solve_compact(
    corridor: Corridor, time_limit: float, *, ceiling: float | None = None, seed: int = 0
) -> Answer:
    """`ceiling` is the cost of a known plan. The time limit includes building the model."""
    began = time.monotonic()
    most = None if ceiling is None else round(ceiling * COST_SCALE) + _HALF_A_CENT
    compact = _Compact(corridor, most)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0, time_limit - (time.monotonic() - began))
    solver.parameters.num_workers = WORKERS
    solver.parameters.random_seed = seed
    status = _STATUSES[solver.solve(compact.model)]
    bound = round(max(0, solver.best_objective_bound) / COST_SCALE, 2)
    if status in (Status.INFEASIBLE, Status.UNKNOWN):
        return Answer(status, None, None, bound)
    return Answer(
        status, compact.plan(solver), round(solver.objective_value / COST_SCALE, 2), bound
    )


class _Compact:
    def __init__(self, corridor: Corridor, ceiling: int | None) -> None:
        self.model = cp_model.CpModel()
        self._runs = runs_of(corridor)
        (self._area,) = corridor.areas.values()
        self._windows = windows_of(self._runs, self._area.separation, ceiling)
        start = self._area.start
        self._times = {
            run: [self.model.new_int_var(low - start, high - start, "") for low, high in windows]
            for run, windows in self._windows.items()
        }
        self._groups = groups_of(self._runs)
        self._users: dict[Group, dict[Visit, Literal]] = defaultdict(dict)
        self._first: dict[tuple[Visit, Run], Literal] = {}
        """Whether a train has one of its sections before another train."""
        cost = sum(self._keep_the_timetable(run) for run in self._runs)
        for one, other in combinations(self._runs, 2):
            self._take_turns(one, other)
        for group, users in self._users.items():
            self._hand_on_platforms(len(group), users)
        if ceiling is not None:
            self.model.add(cost <= ceiling)
        self.model.minimize(cost)

    def _keep_the_timetable(self, run: Run) -> cp_model.LinearExprT:
        """Gives the cost of its lateness."""
        start, times, costs = self._area.start, self._times[run], []
        for stage, (tracks, call) in enumerate(run.stages):
            if call is None:
                self.model.add(times[stage + 1] >= times[stage] + run_time(run.leg, tracks[0]))
                continue
            arrive = times[stage] + self._choose_platforms(Visit(run, stage))
            self.model.add(times[stage + 1] >= arrive + (call.stop or 0))
            if call.arrival is not None:
                latest = self._windows[run][stage + 1][1] - call.arrival
                for since, more in run.slopes:
                    late = self.model.new_int_var(0, max(0, latest - since), "")
                    self.model.add(late >= arrive - (call.arrival - start + since))
                    costs.append(more * late)
        return sum(costs)

    def _choose_platforms(self, visit: Visit) -> cp_model.LinearExpr | int:
        """Gives the running time along the group chosen."""
        groups = dict.fromkeys(self._groups[each] for each in visit.run.stages[visit.stage].tracks)
        chosen = {group: self.model.new_bool_var("") for group in groups}
        self.model.add_exactly_one(chosen.values())
        for group, is_chosen in chosen.items():
            self._users[group][visit] = is_chosen
        return sum(run_time(visit.run.leg, group[0]) * flag for group, flag in chosen.items())

    def _take_turns(self, one: Run, other: Run) -> None:
        """On sections, which settles the switches at their ends, and then at the other switches."""
        theirs = {each.tracks[0]: n for n, each in enumerate(other.stages) if each.call is None}
        orders, settled = [], set()
        for stage, ((track, *_), _) in enumerate(one.stages):
            if track in theirs:
                ours, others = one.blocks(stage), other.blocks(theirs[track])
                is_first = self._order(one, other, [(ours[n], others[n]) for n in ours])
                self._first[Visit(one, stage), other] = is_first
                self._first[Visit(other, theirs[track]), one] = _negated(is_first)
                orders.append(is_first)
                settled |= {track.start, track.end}
        if one.leg.direction is not other.leg.direction:
            for before, after in pairwise(orders):
                if before is not True and after is not False:
                    self.model.add_implication(after, before)
        events = {node: event for event, node in enumerate(other.nodes()) if node not in settled}
        for event, node in enumerate(one.nodes()):
            if node in events:
                self._order(one, other, [(one.passing(event), other.passing(events[node]))])

    def _order(self, one: Run, other: Run, holds: Sequence[tuple[Hold, Hold]]) -> Literal:
        """Whether `one` goes first. If it does not, the other does."""
        first = self._precedes(one, other, holds)
        if first is True:
            return True
        second = self._precedes(other, one, [(theirs, ours) for ours, theirs in holds])
        if second is True:
            return False
        self.model.add_exactly_one(first, second)
        return first

    def _precedes(self, one: Run, other: Run, holds: Iterable[tuple[Hold, Hold]]) -> Literal:
        """If true, `one` is clear before the other comes. A constant where the windows decide."""
        gaps = []
        for (_, end), (start, _) in holds:
            gap = end.later + self._area.separation - start.later
            ends, starts = self._windows[one][end.event], self._windows[other][start.event]
            if ends[0] + gap > starts[1]:
                return False
            if ends[1] + gap > starts[0]:
                gaps.append(self._times[other][start.event] - self._times[one][end.event] >= gap)
        if not gaps:
            return True
        is_so = self.model.new_bool_var("")
        for each in gaps:
            self.model.add(each).only_enforce_if(is_so)
        return is_so

    def _succeeds(self, one: Visit, other: Visit) -> Literal:
        """Whether the other comes after `one` has left. Of opposing trains, their meet tells."""
        if one.run.leg.direction is not other.run.leg.direction:
            beyond = Visit(one.run, one.stage + 1), other.run
            if beyond in self._first:
                return self._first[beyond]
        holds = one.run.platform(one.stage), other.run.platform(other.stage)
        return self._precedes(one.run, other.run, [holds])

    def _hand_on_platforms(self, platforms: int, users: dict[Visit, Literal]) -> None:
        """The circulation. That of a single platform is a chain, which needs no flow variables."""
        if platforms == 1:
            for one, other in combinations(users, 2):
                if (follows := self._succeeds(one, other)) is not True:
                    apart = follows, self._succeeds(other, one)
                    self.model.add_bool_or(apart).only_enforce_if(users[one], users[other])
            return
        fresh = {visit: self.model.new_bool_var("") for visit in users}
        received = {visit: [fresh[visit]] for visit in users}
        given: dict[Visit, list[cp_model.IntVar]] = {visit: [] for visit in users}
        for one, other in permutations(users, 2):
            if (follows := self._succeeds(one, other)) is not False:
                flow = self.model.new_bool_var("")
                self.model.add_implication(flow, follows)
                given[one].append(flow)
                received[other].append(flow)
        for visit, is_user in users.items():
            self.model.add_exactly_one(*received[visit], _negated(is_user))
            self.model.add_at_most_one(*given[visit], _negated(is_user))
        self.model.add(sum(fresh.values()) <= platforms)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        start = self._area.start
        times = {run: [start + solver.value(t) for t in each] for run, each in self._times.items()}
        visits = {
            group: [visit for visit, is_user in users.items() if solver.boolean_value(is_user)]
            for group, users in self._users.items()
        }
        return plan_of(self._area.id, times, visits)


def _negated(literal: Literal) -> Literal:
    return not literal if isinstance(literal, bool) else ~literal
