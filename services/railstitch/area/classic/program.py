"""The integer program that routes one train through its time-space network.

The equations' numbers are those of the paper that docs/classic.md cites.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ortools.sat.python import cp_model

from railstitch.area.classic.bookings import Path
from railstitch.area.classic.network import Arc, Course
from railstitch.area.classic.routing import OTHER_TRACK_DELAY
from railstitch.engine.problem import Start
from railstitch.model.classic import Ask
from railstitch.model.trains import WorkEvent, WorkKind

_WAIT_BONUS = 1
"""For each second waited on a track that is meant for it, rather than at the boundary."""
_PRESENCE_COST = 2
"""For each second in the terminal, so that no bonus keeps a train there."""
_WORK_BONUS = 1000
"""For a work event on a track that no other work needs, and less as more work does."""


class Routed(NamedTuple):
    path: Path
    work: Mapping[int, Sequence[WorkEvent]]
    """By the operation at whose end it is done."""


class Program:
    """`demand` is, by track, the share of the terminal's work events that may be done there."""

    def __init__(
        self, course: Course, ask: Ask, arcs: Sequence[Arc], rate: int, demand: Mapping[str, float]
    ) -> None:
        self._course, self._ask, self._rate, self._demand = course, ask, max(1, rate), demand
        self._entries = course.train.entries()
        self._model = cp_model.CpModel()
        self._is_routed = self._model.new_bool_var("")
        self._uses = {arc: self._model.new_bool_var("") for arc in arcs}
        self._stops: dict[int, list[Arc]] = defaultdict(list)
        for arc in arcs:
            if arc.wait and arc.tail.operation in course.stands:
                self._stops[arc.tail.operation].append(arc)
        self._does: dict[tuple[WorkEvent, int], cp_model.IntVar] = {}
        self._one_path()
        self._minimum_dwell()
        self._work_events()
        self._objective()

    def solve(self, seconds: float) -> Routed | None:
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.max_time_in_seconds, parameters.catch_sigint_signal = seconds, False
        # The program is a small flow: preparing it would take longer than solving it.
        parameters.num_workers, parameters.cp_model_presolve = 1, False
        parameters.cp_model_probing_level = parameters.symmetry_level = 0
        parameters.linearization_level, parameters.add_lp_constraints_lazily = 2, False
        status = solver.solve(self._model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE) or not solver.value(self._is_routed):
            return None
        used = sorted(arc for arc, uses in self._uses.items() if solver.value(uses))
        work = defaultdict(list)
        for (event, operation), does in self._does.items():
            if solver.value(does):
                work[operation].append(event)
        return Routed((used[0].tail, *(arc.head for arc in used)), work)

    def _one_path(self) -> None:
        """Eq. 2 to 4: a routed train enters once, leaves once, and goes on from every node."""
        leaving: dict[Start, list[cp_model.IntVar]] = defaultdict(list)
        reaching: dict[Start, list[cp_model.IntVar]] = defaultdict(list)
        for arc, uses in self._uses.items():
            leaving[arc.tail].append(uses)
            reaching[arc.head].append(uses)
        for ends, others in ((leaving, reaching), (reaching, leaving)):
            outer = [uses for node, some in ends.items() if node not in others for uses in some]
            self._model.add(_total(outer) == self._is_routed)
        for node, some in leaving.items():
            if node in reaching:
                self._model.add(_total(some) == _total(reaching[node]))

    def _minimum_dwell(self) -> None:
        """Eq. 5, but in one stop, as the rules have it."""
        if dwell := self._course.leg.min_dwell:
            stops = (arc for arcs in self._stops.values() for arc in arcs if arc.wait >= dwell)
            self._model.add(_total(self._uses[arc] for arc in stops) >= self._is_routed)

    def _work_events(self) -> None:
        """Eq. 6 to 8: each crew change, fuelling, inspection and yard work has a long enough stop
        on one of its tracks. Events at one stop follow each other, so their times add up."""
        work, model = self._course.leg.work, self._model
        for operation, arcs in self._stops.items():
            here = [each for each in work if self._course.stands[operation].id in each.tracks]
            for event in here:
                does = self._does[event, operation] = model.new_bool_var("")
                model.add(does <= _total(self._uses[a] for a in arcs if self._suits(a, event)))
            if len(here) > 1:
                busy = sum(event.duration * self._does[event, operation] for event in here)
                model.add(busy <= _total(arc.wait * self._uses[arc] for arc in arcs))
        for event in work:
            places = (does for (each, _), does in self._does.items() if each == event)
            model.add(_total(places) == self._is_routed)

    def _suits(self, arc: Arc, event: WorkEvent) -> bool:
        limit = self._course.crew_limit if event.kind is WorkKind.CREW_CHANGE else None
        return arc.wait >= event.duration and (limit is None or arc.head.time - arc.wait <= limit)

    def _objective(self) -> None:
        """Eq. 9: being routed, which outweighs all else, less the tracks' costs, plus bonuses."""
        variables = [*self._uses.values(), *self._does.values()]
        values = [self._bonus(arc) - self._cost(arc) for arc in self._uses]
        values += [
            round(_WORK_BONUS * (1 - self._demand[self._course.stands[operation].id]))
            for _, operation in self._does
        ]
        satisfaction = 1 + len(self._course.train.operations) * max(map(abs, values))
        gain = cp_model.LinearExpr.weighted_sum(variables, values)
        self._model.maximize(satisfaction * self._is_routed + gain)

    def _cost(self, arc: Arc) -> int:
        gates, ask = self._course.gates, self._ask
        tail, head = (self._course.train.operations[end.operation] for end in (arc.tail, arc.head))
        cost = head.charge + sum(each.at(arc.head.time) for each in head.costs)
        cost += tail.wait_cost(arc.tail.time, arc.head.time)
        if arc.tail.operation in self._entries:
            cost += tail.charge + sum(each.at(arc.tail.time) for each in tail.costs)
        for tracks, end, asked in (
            (gates.entries, arc.tail, ask.entry_tracks),
            (gates.exits, arc.head, ask.exit_tracks),
        ):
            if end.operation in tracks and tracks[end.operation] != asked[0]:
                cost += OTHER_TRACK_DELAY * self._rate
        return cost + _PRESENCE_COST * (arc.head.time - arc.tail.time)

    def _bonus(self, arc: Arc) -> int:
        track = self._course.stands.get(arc.tail.operation)
        return _WAIT_BONUS * arc.wait if track is not None and track.may_wait else 0


def _total(terms: Iterable[cp_model.LinearExpr]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.sum(list(terms))
