"""One train's variables in a CP-SAT model: its path and its times."""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from railstitch.engine.exact.course import Course
from railstitch.engine.exact.runs import Run


class Frame(NamedTuple):
    """What all trains of a model share. Its times count from the origin."""

    model: CpModel
    always: IntVar
    origin: int
    horizon: int

    def boolean(self, hint: bool | None) -> IntVar:
        variable = self.model.new_bool_var("")
        if hint is not None:
            self.model.add_hint(variable, hint)
        return variable


class TrainModel:
    """`contested` are the layers whose times will be compared with anything outside the train."""

    def __init__(
        self, frame: Frame, course: Course, contested: Container[int], hint: Run | None
    ) -> None:
        self.frame = frame
        self.model = frame.model
        self.course = course
        self.hint = hint
        self._hinted = set(hint.path if hint else ())
        self.windows = [self._window(each) for each in course.timed_by]
        self._variables = {
            layer: self.model.new_int_var(*window, "")
            for layer, window in enumerate(self.windows)
            if layer in contested or not self._just_runs_on(layer)
        }
        self.times: list[LinearExpr] = []
        for layer in range(len(self.windows)):
            own = self._variables.get(layer)
            self.times.append(self.times[-1] + self._least_step(layer - 1) if own is None else own)
        self.uses: dict[int, IntVar] = {}
        self.arcs: dict[tuple[int, int], IntVar] = {}
        self._uses_any: dict[frozenset[int], IntVar] = {}
        self._takes_one_path()
        self._keeps_windows()
        self._takes_its_time()
        self._takes_no_less_than_the_quickest_way()

    def charges(self) -> Iterable[LinearExpr]:
        for at, operation in self.course.operations.items():
            if operation.charge:
                yield operation.charge * self.uses[at]

    def uses_any(self, operations: frozenset[int]) -> IntVar:
        if operations not in self._uses_any:
            self._uses_any[operations] = self._either(operations)
        return self._uses_any[operations]

    def read(self, values: Sequence[int]) -> Run:
        """The run in a solution, still without orders."""
        path = tuple(at for at, used in self.uses.items() if values[used.index])
        times: list[int] = []
        for layer, (low, _) in enumerate(self.windows):
            if layer in self._variables:
                times.append(values[self._variables[layer].index] + self.frame.origin)
            else:
                times.append(max(times[-1] + self._least_step(layer - 1), low + self.frame.origin))
        return Run(path, times, [0] * len(times), self.hint.tracks if self.hint else {})

    def _just_runs_on(self, layer: int) -> bool:
        """Whether this start has no choice and no cost about it, and so needs no variable.

        Its window is already part of its neighbours'.
        """
        course = self.course
        if not layer or len(course.timed_by[layer - 1]) > 1 or len(course.timed_by[layer]) > 1:
            return False
        before, operation = (course.operations[course.layers[at][0]] for at in (layer - 1, layer))
        return not (before.wait_rate or operation.wait_rate or operation.costs)

    def _window(self, operations: Iterable[int]) -> tuple[int, int]:
        each = [self.course.operations[at] for at in operations]
        origin, horizon = self.frame.origin, self.frame.horizon
        latest = max(horizon if op.latest is None else min(op.latest, horizon) for op in each)
        return min(op.earliest for op in each) - origin, latest - origin

    def _boolean(self, hint: bool) -> IntVar:
        return self.frame.boolean(hint if self.hint else None)

    def _either(self, operations: frozenset[int]) -> IntVar:
        course = self.course
        for layer in {course.layer[at] for at in operations}:
            if operations >= course.timed_by[layer]:
                return self.frame.always
        firsts = (
            at
            for at in sorted(operations)
            if not course.predecessors[at] or not operations.issuperset(course.predecessors[at])
        )
        literals = list({self.uses[at].index: self.uses[at] for at in firsts}.values())
        if len(literals) == 1:
            return literals[0]
        either = self._boolean(not self._hinted.isdisjoint(operations))
        self.model.add_bool_or([~either, *literals])
        self.model.add_bool_and([~each for each in literals]).only_enforce_if(~either)
        return either

    def _takes_one_path(self) -> None:
        course, operations = self.course, self.course.operations
        for at, before in course.predecessors.items():
            if len(course.timed_by[course.layer[at]]) == 1:
                self.uses[at] = self.frame.always
            elif len(before) == 1 and len(operations[before[0]].successors) == 1:
                self.uses[at] = self.uses[before[0]]
            else:
                self.uses[at] = self._boolean(at in self._hinted)
        for at, to in course.arcs():
            if len(operations[at].successors) == 1:
                self.arcs[at, to] = self.uses[at]
            elif len(course.predecessors[to]) == 1:
                self.arcs[at, to] = self.uses[to]
            else:
                self.arcs[at, to] = self.frame.boolean(None)
        self.model.add_exactly_one(
            self.uses[at] for at, before in course.predecessors.items() if not before
        )
        for at, used in self.uses.items():
            ways_in = [self.arcs[each, at] for each in course.predecessors[at]]
            ways_out = [self.arcs[at, each] for each in operations[at].successors]
            for ways in (ways_in, ways_out):
                if ways and [way.index for way in ways] != [used.index]:
                    self.model.add_exactly_one([~used, *ways])

    def _keeps_windows(self) -> None:
        for at, used in self.uses.items():
            layer = self.course.layer[at]
            if (window := self._window([at])) != self.windows[layer]:
                self.model.add_linear_constraint(self.times[layer], *window).only_enforce_if(used)

    def _least_step(self, layer: int) -> int:
        course = self.course
        if course.can_skip(layer):
            return 0
        return min(course.operations[at].duration for at in course.layers[layer])

    def _takes_its_time(self) -> None:
        course, times = self.course, self.times
        for layer, operations in enumerate(course.layers[:-1]):
            least = self._least_step(layer)
            if layer + 1 in self._variables:
                self.model.add(times[layer + 1] >= times[layer] + least)
            for at in operations:
                if (duration := course.operations[at].duration) > least:
                    lasts = self.model.add(times[layer + 1] >= times[layer] + duration)
                    lasts.only_enforce_if(self.uses[at])
        for (at, to), taken in self.arcs.items():
            skipped, layer = course.layer[at] + 1, course.layer[to]
            if skipped < layer:
                self.model.add(times[layer] <= times[skipped]).only_enforce_if(taken)
        for at, before in course.predecessors.items():
            if not before and course.layer[at]:
                self.model.add(times[course.layer[at]] <= times[0]).only_enforce_if(self.uses[at])

    def _takes_no_less_than_the_quickest_way(self) -> None:
        """Implied by the rest, but it carries a delay through branches not yet decided."""
        course, last = self.course, len(self.times) - 1
        junctions = [layer for layer in range(last) if len(course.timed_by[layer]) == 1]
        for first, goal in zip([0, *junctions], [*junctions, last], strict=True):
            to_go = dict.fromkeys(course.layers[goal], 0)
            known = 0
            for layer in range(goal - 1, first - 1, -1):
                for at in course.layers[layer]:
                    operation = course.operations[at]
                    to_go[at] = operation.duration + min(to_go[to] for to in operation.successors)
                least = min(to_go[at] for at in course.timed_by[layer])
                if least > known + self._least_step(layer):
                    self.model.add(self.times[goal] >= self.times[layer] + least)
                known = least
