"""A live plan put through the independent check, from the corridor's folder and its logs."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from railstitch.area.live.facts import as_reported
from railstitch.checks.area import check_area
from railstitch.checks.corridor import check_corridor
from railstitch.checks.runs import match
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.model.area import Area
from railstitch.model.changes import Event
from railstitch.model.corridor import Corridor
from railstitch.model.live import AreaPlan, LivePlan


def as_known(corridor: Corridor, events: Mapping[str, Iterable[Event]], plan: LivePlan) -> Corridor:
    """The corridor that the plan is for."""
    areas = {s.area: as_reported(corridor.areas[s.area], events[s.area], s) for s in plan.areas}
    return replace(corridor, areas=areas)


def faults_in(plan: LivePlan, known: Corridor) -> list[Fault]:
    """As one corridor, unless the plan says that an area is silent or that a journey breaks off.

    In that case the shares need their `legs`, for the pace at which a tail clears a boundary.
    """
    shares = [share for share in plan.areas if not share.is_silent]
    trains = {movement.train for movement in plan.plan.movements}
    partial = {train for train in trains if says(plan, train, "is planned only in part")}
    if len(shares) == len(plan.areas) and not partial:
        return list(check_corridor(known, plan.plan).faults)
    areas = {share.area: known.areas[share.area] for share in shares}
    faults = [fault for share in shares for fault in _inside(areas[share.area], share, plan)]
    return [*faults, *_at_boundaries(areas, plan, partial)]


def says(plan: LivePlan, train: str, words: str) -> bool:
    return any(notice.startswith(f"Train {train} {words}") for notice in plan.notices)


def _inside(area: Area, share: AreaPlan, plan: LivePlan) -> Iterable[Fault]:
    paces = {(leg.train, leg.enters_by): leg.paces for each in plan.areas for leg in each.legs}
    onward = {
        leg.train: paces.get((leg.train, leg.leaves_by)) or {} for leg in area.legs if leg.leaves_by
    }
    return check_area(area, share.movements, onward=onward).faults


def _at_boundaries(areas: Mapping[str, Area], plan: LivePlan, partial: set[str]) -> Iterator[Fault]:
    """Each side that answers makes exactly the crossings that the line-ups have."""
    listed = {
        (each.train, area, each.boundary, each.track, each.time)
        for each in plan.crossings
        for area in (each.from_area, each.to_area)
        if area in areas
    }
    runs, _ = match(areas, [each for each in plan.plan.movements if each.area in areas])
    for (train, area), run in runs.items():
        for gate, time, may_end in (
            (run.gate(run.first_node, run.leg.enters_by), run.enter, False),
            (run.gate(run.last_node, run.leg.leaves_by), run.leave, train in partial),
        ):
            if gate is None:
                continue
            made = train, area, gate.boundary, gate.track, time
            if made not in listed and not may_end:
                text = f"{area} has train {train} cross {gate.boundary} unlike the line-up."
                yield Fault(kind=FaultKind.LINEUP, text=text, trains=(train,))
            listed.discard(made)
    for train, area, boundary, *_ in sorted(listed):
        text = f"The line-up has train {train} cross {boundary} unlike {area}."
        yield Fault(kind=FaultKind.LINEUP, text=text, trains=(train,))
