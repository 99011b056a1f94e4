"""Cutting a DISPLIB problem into areas, as if several desks shared it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from railstitch.area.displib.partition import partition
from railstitch.area.displib.segments import Segment, segments_of
from railstitch.area.displib.timing import Operations, earliest_starts
from railstitch.model.corridor import Boundary, Chart
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation
from railstitch.model.displib_part import Cutting, Part, PartLeg
from railstitch.model.units import Units


class _Visit(NamedTuple):
    """The operations from `start` until `stop` of a train, which all lie in one area."""

    start: int
    stop: int
    area: int


def cut(problem: Displib, areas: int) -> Cutting:
    """Each resource goes to one area, and all paths of a train pass the same areas in order.

    The result holds fewer areas than asked for where the layout allows no more.
    """
    if areas < 1:
        raise ValueError("a problem is cut into at least one area")
    visits = _visits(segments_of(problem.trains), areas)
    count = 1 + max((visit.area for train in visits for visit in train), default=0)
    terms = defaultdict(list)
    for term in problem.objective:
        terms[term.train].append(term)
    legs: list[list[PartLeg]] = [[] for _ in range(count)]
    objectives: list[list[DelayTerm]] = [[] for _ in range(count)]
    for train, operations in enumerate(problem.trains):
        for visit, leg in zip(visits[train], _legs(train, operations, visits[train]), strict=True):
            objectives[visit.area] += _terms_of(leg, len(legs[visit.area]), terms[train])
            legs[visit.area].append(leg)
    parts = [
        Part(area=_area_id(area), legs=tuple(legs[area]), objective=tuple(objectives[area]))
        for area in range(count)
    ]
    return Cutting(chart=_chart(count, visits), parts={part.area: part for part in parts})


def _visits(trains: Sequence[Sequence[Segment]], areas: int) -> list[list[_Visit]]:
    sizes: Counter[int] = Counter()
    for train in trains:
        for segment in train:
            sizes[segment.cluster] += segment.stop - segment.start
    if not sizes:
        return []
    routes = [tuple(segment.cluster for segment in train) for train in trains]
    area_of = partition([sizes[cluster] for cluster in range(len(sizes))], routes, areas)
    visits: list[list[_Visit]] = [[] for _ in trains]
    for found, train in zip(visits, trains, strict=True):
        for area, group in groupby(train, key=lambda segment: area_of[segment.cluster]):
            segments = list(group)
            found.append(_Visit(segments[0].start, segments[-1].stop, area))
    return visits


def _area_id(area: int) -> str:
    return f"A{area + 1}"


def _boundary(one: _Visit, other: _Visit) -> Boundary:
    first, second = map(_area_id, sorted((one.area, other.area)))
    return Boundary(id=f"{first}-{second}", name=f"{first} - {second}", areas=(first, second))


def _chart(count: int, visits: Sequence[Sequence[_Visit]]) -> Chart:
    crossings = [pair for train in visits for pair in pairwise(train)]
    crossings.sort(key=lambda pair: sorted(visit.area for visit in pair))
    boundaries = (_boundary(*pair) for pair in crossings)
    return Chart(
        name="DISPLIB problem",
        time_zone="UTC",
        units=Units.METRIC,
        areas=tuple(map(_area_id, range(count))),
        boundaries={boundary.id: boundary for boundary in boundaries},
        classes={},
    )


def _legs(train: int, operations: Operations, visits: Sequence[_Visit]) -> Iterator[PartLeg]:
    targets = [[], *(_targets(operations, visit) for visit in visits)]
    boundaries = [None, *(_boundary(*pair).id for pair in pairwise(visits)), None]
    tracks = _boundary_tracks(operations, [target for some in targets for target in some])
    unimpeded = earliest_starts(operations)
    for stage, visit in enumerate(visits):
        entries, exits = targets[stage], targets[stage + 1]
        own = range(visit.start, visit.stop)
        copies = _also_reached_from_inside(operations, own, entries)
        shift = len(copies) - visit.start
        numbers = {old: new + len(copies) for new, old in enumerate((*own, *exits))}
        kept = [_with_successors(operations[old], numbers) for old in (*copies, *own)]
        yield PartLeg(
            train=train,
            stage=stage,
            enters_by=boundaries[stage],
            leaves_by=boundaries[stage + 1],
            projection=min((unimpeded[entry] for entry in entries), default=None),
            operations=(*kept, *(_stub(operations[target]) for target in exits)),
            originals=(*copies, *own, *(None for _ in exits)),
            entries={
                copies.index(old) if old in copies else old + shift: tracks[old] for old in entries
            },
            exits={numbers[target]: tracks[target] for target in exits},
        )


def _targets(operations: Operations, visit: _Visit) -> list[int]:
    """The operations by which the train can enter the next area."""
    own = operations[visit.start : visit.stop]
    return sorted(
        {each for operation in own for each in operation.successors if each >= visit.stop}
    )


def _also_reached_from_inside(operations: Operations, own: range, entries: list[int]) -> list[int]:
    """An entry has no predecessor, so these operations enter by a copy of themselves."""
    inside = {successor for index in own for successor in operations[index].successors}
    return [entry for entry in entries if entry in inside]


def _boundary_tracks(operations: Operations, targets: Sequence[int]) -> dict[int, str]:
    """A name for each target: its resource's, with its number if the name would not be its own."""
    names = {
        target: uses[0].resource if (uses := operations[target].resources) else "operation"
        for target in targets
    }
    counts = Counter(names.values())
    return {
        target: name if counts[name] == 1 and "#" not in name else f"{name} #{target}"
        for target, name in names.items()
    }


def _with_successors(operation: DisplibOperation, numbers: Mapping[int, int]) -> DisplibOperation:
    return DisplibOperation(
        min_duration=operation.min_duration,
        successors=tuple([numbers[successor] for successor in operation.successors]),
        start_lb=operation.start_lb,
        start_ub=operation.start_ub,
        resources=operation.resources,
    )


def _stub(target: DisplibOperation) -> DisplibOperation:
    return DisplibOperation(
        min_duration=0, successors=(), start_lb=target.start_lb, start_ub=target.start_ub
    )


def _terms_of(leg: PartLeg, index: int, terms: Sequence[DelayTerm]) -> Iterator[DelayTerm]:
    places = defaultdict(list)
    for operation, original in enumerate(leg.originals):
        places[original].append(operation)
    for term in terms:
        for operation in places.get(term.operation, ()):
            yield replace(term, train=index, operation=operation)
