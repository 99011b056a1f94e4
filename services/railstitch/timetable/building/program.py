"""A group of services as a CP-SAT program, to which conflicts are added as they are met."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from ortools.sat.python import cp_model

from railstitch.engine.exact.sat import Values
from railstitch.timetable.building.platforming import Platforming
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.separations import Separation
from railstitch.timetable.building.shortcuts import in_order, interchangeable, too_many, window
from railstitch.timetable.building.variables import Time, Variables


class Program:
    def __init__(self, variables: Variables) -> None:
        self._v, self._day, self.model = variables, variables.day, variables.model
        self.platforms = Platforming(variables)
        self._known: set[tuple[str, str, Separation]] = set()
        self._chains = list(interchangeable(self._day, variables.free))
        self._keep_ties()
        self._keep_like_services_in_order()

    def keep_apart(self, name: str, other: str, separations: Iterable[Separation]) -> bool:
        """For two that are free. False if that is all known already."""
        fresh = [each for each in separations if (name, other, each) not in self._known]
        self._known.update((name, other, each) for each in fresh)
        for separation in fresh:
            self._separate(name, other, separation)
        return bool(fresh)

    def minimise_cost(self, most_left_out: int, most_cost: int) -> None:
        """First the number left out, then the cost. No worse than what is known."""
        v = self._v
        costs = [term for name in v.free for term in self._costs(name)]
        leaving_out = 1 + sum(cost.domain.max() for cost in costs)
        objective = cp_model.LinearExpr.sum(costs)
        if running := v.running(*v.free):
            left_out = self.model.new_int_var(too_many(v), len(running), "")
            self.model.add(left_out + sum(running) == len(running))
            objective += leaving_out * left_out
        self.model.minimize(objective)
        self.model.add(objective <= most_left_out * leaving_out + most_cost // v.unit)

    def hint(self, placements: Mapping[str, Placement]) -> None:
        self.model.clear_hints()  # type: ignore[no-untyped-call]
        placements = in_order(placements, self._chains)
        for name, free in self._v.free.items():
            for runs in free.runs:
                self.model.add_hint(runs, name in placements)
            if name in placements:
                for variable, time in zip(free.times, placements[name].times, strict=True):
                    self.model.add_hint(variable, time // self._v.unit)
        self.platforms.hint(placements)

    def read(self, values: Values, before: Mapping[str, Placement]) -> dict[str, Placement]:
        """A stand that the program says nothing of keeps the platform that it had before."""
        placements = {}
        for name, times in self._v.read(values).items():
            guess = before.get(name) or self._day.runs[name].on_best_platforms(times)
            placements[name] = self.platforms.read(name, guess._replace(times=times), values)
        return placements

    def _separate(self, name: str, other: str, separation: Separation) -> None:
        v, (stage, other_stage, ahead, behind) = self._v, separation
        own, its = v.free[name], v.free[other]
        least = its.least[other_stage] - own.most[stage]
        most = its.most[other_stage] - own.least[stage]
        if most <= ahead or least >= behind:
            return
        apart, both = its.times[other_stage] - own.times[stage], v.running(name, other)
        if least > ahead:
            v.require(apart >= behind // v.unit, both)
        elif most < behind:
            v.require(apart <= ahead // v.unit, both)
        else:
            leads = v.flag()
            v.require(apart >= behind // v.unit, [leads, *both])
            v.require(apart <= ahead // v.unit, [~leads, *both])

    def _keep_ties(self) -> None:
        v = self._v
        for tie in (tie for name in v.free for tie in self._day.ties[name] if tie.first == name):
            if tie.second in v.free:
                apart = v.time(tie.second, tie.second_moment) - v.time(tie.first, tie.first_moment)
                v.require(apart >= tie.least // v.unit, v.running(tie.first, tie.second))

    def _keep_like_services_in_order(self) -> None:
        v = self._v
        for before, after in (pair for chain in self._chains for pair in pairwise(chain)):
            v.require(v.free[before].times[0] <= v.free[after].times[0], v.running(before, after))
            if v.running(before) and window(v.day.runs[before]) == window(v.day.runs[after]):
                v.one_of(v.running(before), v.running(after))

    def _costs(self, name: str) -> list[cp_model.IntVar]:
        v, run, free = self._v, self._day.runs[name], self._v.free[name]
        off = [time - wanted // v.unit for time, wanted in zip(free.times, run.wanted, strict=True)]
        furthest = max(run.service.latest - run.wanted[0], run.wanted[0] - run.service.earliest)
        if run.wanted[-1] > run.wanted[0]:
            dwells = list(zip((b - a for a, b in pairwise(off)), run.shape.slack[1:], strict=True))
        else:
            dwells = [(off[-1] - off[0], sum(run.shape.slack))] if len(off) > 1 else []
        return [self._size(name, *each) for each in [(off[0], furthest), *dwells]]

    def _size(self, name: str, amount: Time, most: int) -> cp_model.IntVar:
        size = self.model.new_int_var(0, most // self._v.unit, "")
        self._v.require(size >= amount, self._v.running(name))
        self._v.require(size >= -amount, self._v.running(name))
        return size
