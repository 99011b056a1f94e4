"""An input as one engine problem, and the way back to its plan."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from railstitch.area.displib.problem import to_plan, to_problem
from railstitch.area.negotiator import Negotiator
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import Verdict
from railstitch.engine.problem import Problem as EngineProblem
from railstitch.engine.problem import Schedule
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.plan import Plan
from railstitch.orchestrator.central import join_along
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.planning import whole_plan

Problem: TypeAlias = Corridor | Displib
"""What `read_problem` gives and `solve` takes. Its fields are not part of the API."""


class Posed(NamedTuple):
    problem: EngineProblem
    plan: Callable[[Schedule], Plan]
    check: Callable[[Plan], Verdict]
    time_zone: str | None


def pose(problem: Problem) -> Posed:
    return _pose_corridor(problem) if isinstance(problem, Corridor) else _pose_displib(problem)


def _pose_displib(displib: Displib) -> Posed:
    return Posed(to_problem(displib), to_plan, lambda plan: check_displib(displib, plan), None)


def _pose_corridor(corridor: Corridor) -> Posed:
    """The steps of the central method, with no messages between them."""
    names = corridor.chart.areas
    sources = [RailwaySource(corridor.areas[name]) for name in names]
    journeys = Journeys(corridor.chart, [source.outline() for source in sources])
    areas = {
        name: Negotiator(source, terms, seed=0, trials=1)
        for name, source, terms in zip(names, sources, journeys.terms(), strict=True)
    }
    joined = join_along(journeys, [area.piece for area in areas.values()])

    def plan(schedule: Schedule) -> Plan:
        schedules = joined.split(schedule)
        return whole_plan(journeys, [area.finish(schedules[name]) for name, area in areas.items()])

    time_zone = corridor.chart.time_zone
    return Posed(joined.problem, plan, lambda plan: check_corridor(corridor, plan), time_zone)
