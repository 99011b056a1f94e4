"""The engine's obstacles, in the railway's words."""

from collections.abc import Sequence

from railstitch.engine.problem import Problem
from railstitch.engine.result import Obstacle
from railstitch.model.area import AreaKind
from railstitch.model.outcome import Cut, Reason

_MOST_PLACES = 4


def cut_from(
    obstacle: Obstacle,
    problem: Problem,
    *,
    areas: Sequence[str] = (),
    kind: AreaKind = AreaKind.TERRITORY,
    always: bool = False,
) -> Cut:
    closed = {closure.resource for closure in problem.closures}.intersection(obstacle.resources)
    if obstacle.kind == "deadlock":
        reason = Reason.TERMINAL_FULL if kind is AreaKind.TERMINAL else Reason.SINGLE_TRACK
    else:
        reason = Reason.CLOSURE if closed else Reason.TIME_WINDOW
    resources = sorted(closed) if reason is Reason.CLOSURE else obstacle.resources
    places = list(dict.fromkeys(problem.resources[resource] for resource in resources))
    if len(places) > _MOST_PLACES:
        places[_MOST_PLACES:] = [f"{len(places) - _MOST_PLACES} more"]
    return Cut(
        reason=reason,
        trains=tuple(dict.fromkeys(problem.trains[train].name for train in obstacle.trains)),
        areas=tuple(areas),
        place=", ".join(places) or "the start",
        always=always,
    )
