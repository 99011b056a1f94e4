"""The rules of turning, coupling and splitting trains."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from railstitch.checks.needs import Need, unit_of
from railstitch.checks.runs import LegKey, Run
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.timetable import Formation

_OnTrack = Mapping[int, Need]
"""One train's needs of a formation's track, by their places in the list of all needs."""


def with_formations(needs: Sequence[Need]) -> list[Need]:
    """All trains' needs, with each formation's track held from its first train to its last."""
    held = list(needs)
    own: dict[LegKey, list[int]] = defaultdict(list)
    for index, need in enumerate(needs):
        if need.run.area.formations and not need.is_node:
            own[need.train, need.run.area.id].append(index)
    for area in {need.run.area.id: need.run.area for need in needs}.values():
        for formation in area.formations:
            unit = unit_of(area.tracks[formation.track])
            arriving, leaving = (
                [
                    {i: needs[i] for i in own[train, area.id] if needs[i].unit == unit}
                    for train in each
                ]
                for each in (formation.arriving, formation.leaving)
            )
            _hold(held, formation, arriving, leaving)
    return held


def _hold(
    held: list[Need],
    formation: Formation,
    arriving: Sequence[_OnTrack],
    leaving: Sequence[_OnTrack],
) -> None:
    """The arriving trains keep the track until the last is in, and the leaving ones from then."""
    coming = [index for own in arriving for index in _on_its_way_in(own)]
    going = [index for own in leaving for index in _until_it_is_off(own)]
    for index in (*coming, *going):
        held[index] = held[index]._replace(formations=(*held[index].formations, formation))
    if not coming:
        return
    all_in = max(held[index].run.leave for index in coming)
    for index in coming:
        if _is_where_it_ends(need := held[index]):
            held[index] = need._replace(end=max(need.end, all_in))
    for index in going:
        if _is_where_it_begins(need := held[index]):
            held[index] = need._replace(start=min(need.start, all_in))


def _is_where_it_ends(need: Need) -> bool:
    return need.id == need.run.leg.ends_on and need.zone_of is None and need.end >= need.run.leave


def _is_where_it_begins(need: Need) -> bool:
    run = need.run
    return need.id == run.leg.starts_on and need.zone_of is None and need.start <= run.enter


def _on_its_way_in(own: _OnTrack) -> Iterator[int]:
    """All but those with which the train left the track, if it was also formed there."""
    left = set(_until_it_is_off(own))
    return (index for index, need in own.items() if index not in left or _is_where_it_ends(need))


def _until_it_is_off(own: _OnTrack) -> Iterator[int]:
    """A train that has left the track and comes back to it is a train like any other."""
    first = next(iter(own.values()), None)
    if first is None or not _is_where_it_begins(first):
        return
    steps, until = first.run.steps, first.end
    turns_back = (n for n, step in enumerate(steps) if step.turned and step.track.id != first.id)
    way_out = first.block + next(turns_back, len(steps))
    for index, need in own.items():
        if need.start <= until and need.block < way_out:
            until = max(until, need.end)
            yield index


def formation_faults(runs: Sequence[Run], needs: Sequence[Need]) -> Iterator[Fault]:
    """`needs` are those of `with_formations`. A train that misses the track has its own fault."""
    known = {(run.leg.train, run.area.id): run for run in runs}
    on_track: dict[tuple[Formation, LegKey], list[Need]] = defaultdict(list)
    for need in needs:
        for formation in need.formations:
            on_track[formation, (need.train, need.run.area.id)].append(need)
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
