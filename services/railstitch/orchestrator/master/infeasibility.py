"""Why the master has no solution, in a dispatcher's words."""

from collections.abc import Collection, Sequence
from contextlib import suppress

from railstitch.engine.exact.sat import Sat
from railstitch.engine.exact.watch import OutOfTimeError
from railstitch.model.area import AreaKind
from railstitch.model.clauses import ZERO, Gap, Sketch
from railstitch.model.outcome import Cut, Reason
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.master.program import Heard, Program


def explain(
    journeys: Journeys, sketches: Sequence[Sketch], heard: Sequence[Heard], sat: Sat
) -> Cut:
    """Legs are left out for as long as the others' clauses have no solution, and time allows."""

    def among(legs: Collection[tuple[int, int]]) -> list[Heard]:
        return [each for each in heard if all((each.area, leg) in legs for leg in each.clause.legs)]

    needed = set(journeys.place_of)
    with suppress(OutOfTimeError):
        for leg in journeys.place_of:
            program = Program(journeys, sketches)
            for area, clause in among(needed - {leg}):
                program.add(area, clause)
            if sat.satisfy(program.model) is None:
                needed.remove(leg)
    return _in_words(journeys, sorted(needed), among(needed))


def _in_words(journeys: Journeys, legs: Sequence[tuple[int, int]], heard: Sequence[Heard]) -> Cut:
    outlines = [journeys.outlines[area] for area in dict.fromkeys(area for area, _ in legs)]
    trains = dict.fromkeys(journeys.outlines[area].legs[leg].train for area, leg in legs)
    conditions = [each for _, clause in heard for each in clause.conditions]
    if len(trains) == 1 or any(isinstance(each, Gap) and each.later == ZERO for each in conditions):
        reason, place = Reason.TIME_WINDOW, "the closures and time windows"
    elif any(outline.kind is AreaKind.TERMINAL for outline in outlines):
        reason, place = Reason.TERMINAL_FULL, "any place"
    else:
        reason, place = Reason.SINGLE_TRACK, "any place"
    areas = tuple(outline.area for outline in outlines)
    return Cut(reason=reason, trains=tuple(trains), areas=areas, place=place, always=True)
