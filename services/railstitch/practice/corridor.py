"""Today's practice on a whole corridor, checked and priced like any plan."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from railstitch.area.railway.source import RailwaySource
from railstitch.checks.corridor import check_corridor
from railstitch.checks.verdict import UnsafePlanError
from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Schedule
from railstitch.model.collector import collector_paused
from railstitch.model.corridor import Corridor
from railstitch.model.plan import Crossing, Plan
from railstitch.orchestrator.central import join_along
from railstitch.orchestrator.journeys import SENDER, Journeys
from railstitch.practice.dispatching import Dispatcher
from railstitch.practice.effort import MOST_MOVES, Effort, GaveUpError


@dataclass(frozen=True, kw_only=True)
class Practised:
    """A plan that has passed the check, with the check's cost; or why there is none."""

    plan: Plan | None = None
    cost: float | None = None
    failure: str = ""
    """It goes on from "It finds no safe plan:"."""
    conflicts: int = 0
    """How many it took up."""


@collector_paused()
def todays_practice(
    corridor: Corridor,
    *,
    by_priority: bool = True,
    seconds: float = math.inf,
    most_moves: int = MOST_MOVES,
) -> Practised:
    """Unless `by_priority`, all trains are equals, and each conflict is settled by cost alone.

    It gives up at either limit. Raises InputError for a corridor that no method could plan.
    """
    effort, dispatcher = Effort(most_moves, seconds), None
    try:
        whole = _Whole(corridor, effort)
        problem, ranks = whole.joined.problem, _priorities(corridor)
        priorities = [ranks[train.name] if by_priority else 1 for train in problem.trains]
        dispatcher = Dispatcher(problem, priorities, effort)
        plan = whole.plan(dispatcher.schedule())
        verdict = check_corridor(corridor, plan)
        if verdict.ok:
            return Practised(plan=plan, cost=verdict.cost, conflicts=dispatcher.conflicts.total())
        failure = _unsafe(str(verdict.faults[0]))
    except UnsafePlanError as error:
        failure = _unsafe(str(error).splitlines()[0])
    except GaveUpError as error:
        failure = str(error)
    return Practised(failure=failure, conflicts=dispatcher.conflicts.total() if dispatcher else 0)


def _priorities(corridor: Corridor) -> dict[str, int]:
    """By train."""
    return {
        leg.train: (corridor.chart.classes.get(leg.train_class) or area.ranking(leg)).priority
        for area in corridor.areas.values()
        for leg in area.legs
    }


def _unsafe(fault: str) -> str:
    return f"its plan fails the check. {fault.removesuffix('.')}"


class _Whole:
    """The corridor as one problem."""

    def __init__(self, corridor: Corridor, effort: Effort) -> None:
        self._sources = {area: RailwaySource(corridor.areas[area]) for area in corridor.chart.areas}
        outlines = [source.outline() for source in self._sources.values()]
        self._journeys = Journeys(corridor.chart, outlines)
        self._terms = dict(zip(self._sources, self._journeys.terms(), strict=True))
        self._pieces: dict[str, Piece] = {}
        for area, source in self._sources.items():
            effort.keep_time()
            self._pieces[area] = source.piece(self._terms[area])
        self.joined = join_along(self._journeys, list(self._pieces.values()))

    def plan(self, schedule: Schedule) -> Plan:
        shares = self.joined.split(schedule)
        parts = (each.plan(self._terms[area], shares[area]) for area, each in self._sources.items())
        crossings = _crossings(self._journeys, self._pieces, shares)
        return Plan(
            movements=tuple(movement for part in parts for movement in part.movements),
            crossings=tuple(sorted(crossings, key=lambda each: each.time)),
        )


def _crossings(
    journeys: Journeys, pieces: Mapping[str, Piece], shares: Mapping[str, Schedule]
) -> Iterator[Crossing]:
    for number, side in enumerate(journeys.sides[SENDER::2]):
        area, leg = journeys.chart.areas[side.area], side.gate // 2
        last = shares[area][leg][-1]
        yield journeys.crossing(number, pieces[area].gates[leg].exits[last.operation], last.time)
