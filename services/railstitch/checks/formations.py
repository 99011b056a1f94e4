"""The rules of turning, coupling and splitting trains."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from railstitch.checks.needs import Need, unit_of
from railstitch.checks.runs import LegKey, Run
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.area import Area
from railstitch.model.timetable import Formation


def with_formations(needs: Sequence[Need]) -> list[Need]:
    """All trains' needs, with each formation's track held from its first train to its last."""
    held = list(needs)
    own: dict[LegKey, list[int]] = defaultdict(list)
    areas: dict[str, Area] = {}
    for index, need in enumerate(needs):
        area = need.run.area
        if area.formations and not need.is_node:
            own[need.train, area.id].append(index)
            areas[area.id] = area
    for area in areas.values():
        for formation in area.formations:
            unit = unit_of(area.tracks[formation.track])
            arriving, leaving = (
                [[i for i in own[train, area.id] if needs[i].unit == unit] for train in trains]
                for trains in (formation.arriving, formation.leaving)
            )
            _hold(held, formation, arriving, leaving)
    return held


def _hold(
    needs: list[Need], formation: Formation, arriving: list[list[int]], leaving: list[list[int]]
) -> None:
    """The arriving trains keep the track until the last is in, and the leaving ones from then."""
    all_in = max((needs[own[0]].run.leave for own in arriving if own), default=None)
    for own in arriving:
        for index in own:
            need = needs[index]
            if need.formation is None:
                need = need._replace(formation=formation)
            if all_in is not None and _is_where_it_ends(need):
                need = need._replace(end=max(need.end, all_in))
            needs[index] = need
    for own in leaving:
        for index in _until_it_is_off(needs, own):
            need = needs[index]._replace(formation=formation)
            if all_in is not None and _is_where_it_begins(need):
                need = need._replace(start=min(need.start, all_in))
            needs[index] = need


def _is_where_it_ends(need: Need) -> bool:
    return need.id == need.run.leg.ends_on and need.zone_of is None and need.end >= need.run.leave


def _is_where_it_begins(need: Need) -> bool:
    run = need.run
    return need.id == run.leg.starts_on and need.zone_of is None and need.start <= run.enter


def _until_it_is_off(needs: Sequence[Need], own: Sequence[int]) -> Iterator[int]:
    """A train that has left the track and comes back to it is a train like any other."""
    until = needs[own[0]].run.enter if own else 0
    for index in sorted(own, key=lambda each: needs[each].start):
        if needs[index].start <= until:
            until = max(until, needs[index].end)
            yield index


def formation_faults(runs: Sequence[Run], needs: Sequence[Need]) -> Iterator[Fault]:
    """`needs` are those of `with_formations`. A train that misses the track has its own fault."""
    known = {(run.leg.train, run.area.id): run for run in runs}
    on_track: dict[tuple[Formation, LegKey], list[Need]] = defaultdict(list)
    for need in needs:
        if need.formation is not None:
            on_track[need.formation, (need.train, need.run.area.id)].append(need)
    for area in {run.area.id: run.area for run in runs}.values():
        for formation in area.formations:
            arriving, leaving = (
                [known[train, area.id] for train in trains if (train, area.id) in known]
                for trains in (formation.arriving, formation.leaving)
            )
            for before, run in pairwise(arriving):
                own = on_track[formation, (run.leg.train, area.id)]
                yield from _comes_in_its_turn(formation, before, run, own)
            if arriving and leaving:
                yield from _is_ready(formation, arriving[-1], leaving[0])
            for before, run in pairwise(leaving):
                theirs = on_track[formation, (before.leg.train, area.id)]
                yield from _leaves_in_its_turn(formation, before, run, theirs)


def _comes_in_its_turn(
    formation: Formation, before: Run, run: Run, own: Sequence[Need]
) -> Iterator[Fault]:
    taken = min((need.start for need in own), default=before.leave)
    if taken < before.leave:
        what = (
            f"it takes the track to couple with train {before.leg.train},"
            f" which is not ready for it until {run.when(before.leave)}"
        )
        yield _fault(formation, run, before, taken, what)


def _is_ready(formation: Formation, last_in: Run, run: Run) -> Iterator[Fault]:
    ready = last_in.leave + formation.duration
    if run.enter < ready:
        what = (
            f"it moves off, but forming it from train {last_in.leg.train}"
            f" takes {duration(formation.duration)}, until {run.when(ready)}"
        )
        yield _fault(formation, run, last_in, run.enter, what)


def _leaves_in_its_turn(
    formation: Formation, before: Run, run: Run, theirs: Sequence[Need]
) -> Iterator[Fault]:
    released = max((need.end for need in theirs if need.zone_of is None), default=run.enter)
    if run.enter < released:
        what = (
            f"it moves off, but train {before.leg.train} goes first,"
            f" and has not cleared the track until {run.when(released)}"
        )
        yield _fault(formation, run, before, run.enter, what)


def _fault(formation: Formation, run: Run, other: Run, time: int, what: str) -> Fault:
    track = run.area.tracks[formation.track]
    return run.fault(FaultKind.FORMATION, track, time, what, other=other.leg.train)
