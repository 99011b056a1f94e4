"""The rules of one train's way through one area: where it goes, and how fast."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from railstitch.checks.runs import Run
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration, node_name
from railstitch.model.running import run_time


def route_faults(run: Run) -> Iterator[Fault]:
    yield from _starts_at_its_origin(run)
    yield from _tracks_join(run)
    yield from _ends_at_its_destination(run)
    yield from _uses_its_boundaries(run)
    yield from _keeps_to_permitted_tracks(run)
    yield from _starts_no_sooner_than_it_may(run)
    yield from _runs_at_its_speed(run)
    yield from _is_always_somewhere(run)
    yield from _stops_only_where_it_may(run)


def _starts_at_its_origin(run: Run) -> Iterator[Fault]:
    first, position = run.steps[0], run.leg.position
    if position is not None and not first.standing:
        what = f"it starts here, but it stands on track {position.track}"
    elif position is None and run.first_node not in run.leg.origins:
        here = node_name(run.area, run.first_node)
        what = f"it starts at {here}, but must enter at {_any_of(run, run.leg.origins)}"
    else:
        return
    yield run.fault(FaultKind.ROUTE, first.track, run.enter, what)


def _tracks_join(run: Run) -> Iterator[Fault]:
    direction = run.leg.direction
    for before, step in pairwise(run.steps):
        node = before.track.far_end(direction)
        if step.track.near_end(direction) != node:
            what = (
                f"it comes off track {before.track.id} at {node_name(run.area, node)}, "
                "and this track does not lead on from there"
            )
            yield run.fault(FaultKind.ROUTE, step.track, step.passage.enter, what)


def _ends_at_its_destination(run: Run) -> Iterator[Fault]:
    if run.last_node not in run.leg.destinations:
        here = node_name(run.area, run.last_node)
        what = f"it ends at {here}, but must reach {_any_of(run, run.leg.destinations)}"
        yield run.fault(FaultKind.ROUTE, run.steps[-1].track, run.leave, what)


def _uses_its_boundaries(run: Run) -> Iterator[Fault]:
    for boundary, node, step, time in (
        (run.leg.enters_by, run.first_node, run.steps[0], run.enter),
        (run.leg.leaves_by, run.last_node, run.steps[-1], run.leave),
    ):
        if boundary is not None and run.gate(node, boundary) is None:
            what = (
                f"it must cross boundary {boundary}, and {node_name(run.area, node)} is not on it"
            )
            yield run.fault(FaultKind.BOUNDARY, step.track, time, what)


def _keeps_to_permitted_tracks(run: Run) -> Iterator[Fault]:
    for step in run.steps:
        if not step.standing and not run.area.allows(run.leg, step.track):
            wrong_way = step.track.one_way not in (None, run.leg.direction)
            what = "it runs against a one-way track" if wrong_way else "the track is barred to it"
            yield run.fault(FaultKind.PERMISSION, step.track, step.passage.enter, what)


def _starts_no_sooner_than_it_may(run: Run) -> Iterator[Fault]:
    """Over a boundary the leg's entry is only a projection, and does not bind."""
    earliest = run.area.start
    if run.leg.enters_by is None:
        earliest = max(earliest, run.leg.entry)
    if run.enter < earliest:
        what = f"it may not move here before {run.when(earliest)}"
        yield run.fault(FaultKind.TIMING, run.steps[0].track, run.enter, what)


def _runs_at_its_speed(run: Run) -> Iterator[Fault]:
    for step in run.steps:
        passage = step.passage
        needed = run_time(run.leg, step.track, step.distance)
        given = passage.arrive - passage.enter
        if given != needed:
            what = f"the run takes {duration(needed)}, but the plan gives it {duration(given)}"
            yield run.fault(FaultKind.TIMING, step.track, passage.enter, what)
        if passage.leave < passage.arrive:
            what = f"it leaves {duration(passage.arrive - passage.leave)} before it arrives"
            yield run.fault(FaultKind.TIMING, step.track, passage.leave, what)


def _is_always_somewhere(run: Run) -> Iterator[Fault]:
    for before, step in pairwise(run.steps):
        left = before.passage.leave
        if step.passage.enter != left:
            what = f"it enters now, but leaves track {before.track.id} at {run.when(left)}"
            yield run.fault(FaultKind.TIMING, step.track, step.passage.enter, what)


def _stops_only_where_it_may(run: Run) -> Iterator[Fault]:
    for step in run.steps:
        stop = step.passage.leave - step.passage.arrive
        if stop > 0 and not run.area.may_stop(run.leg, step.track):
            what = f"it stands for {duration(stop)} where no train may wait"
            yield run.fault(FaultKind.STOP, step.track, step.passage.arrive, what)


def _any_of(run: Run, nodes: Iterable[str]) -> str:
    return " or ".join(node_name(run.area, node) for node in sorted(nodes))
