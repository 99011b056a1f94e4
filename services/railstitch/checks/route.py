"""The rules of one train's way through one area: where it goes, and where it stops."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from railstitch.checks.runs import Run
from railstitch.checks.steps import Step
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration, node_name


def route_faults(run: Run) -> Iterator[Fault]:
    yield from _starts_at_its_origin(run)
    yield from _tracks_join(run)
    yield from _keeps_to_routes(run)
    yield from _ends_at_its_destination(run)
    yield from _uses_its_boundaries(run)
    yield from _keeps_to_permitted_tracks(run)
    yield from _starts_no_sooner_than_it_may(run)
    yield from _is_always_somewhere(run)
    yield from _stops_only_where_it_may(run)


def _starts_at_its_origin(run: Run) -> Iterator[Fault]:
    first, position = run.steps[0], run.leg.position
    if position is not None and not first.standing:
        what = f"it starts here, but it stands on track {position.track}"
    elif run.leg.starts_on is not None and not first.formed:
        what = f"it starts here, but it is formed on track {run.leg.starts_on}"
    elif position is None and run.first_node not in run.leg.origins:
        here = node_name(run.area, run.first_node)
        what = f"it starts at {here}, but must enter at {_any_of(run, run.leg.origins)}"
    else:
        return
    yield run.fault(FaultKind.ROUTE, first.track, run.enter, what)


def _tracks_join(run: Run) -> Iterator[Fault]:
    for before, step in pairwise(run.steps):
        if step.turned:
            if before.call is not None and before.call.reverses:
                continue
            what = "it reverses, but it has no call here that says so"
        elif step.near_node != before.far_node:
            what = (
                f"it comes off track {before.track.id} at {node_name(run.area, before.far_node)}, "
                "and this track does not lead on from there"
            )
        else:
            continue
        yield run.fault(FaultKind.ROUTE, step.track, step.passage.enter, what)


def _keeps_to_routes(run: Run) -> Iterator[Fault]:
    for piece in run.pieces:
        if piece.release is None:
            steps = run.steps[piece.first : piece.last + 1]
            what = f"the interlocking has no route over {', '.join(s.track.id for s in steps)}"
            yield run.fault(FaultKind.ROUTE, steps[0].track, steps[0].passage.enter, what)


def _ends_at_its_destination(run: Run) -> Iterator[Fault]:
    last = run.steps[-1].track
    if run.leg.ends_on not in (None, last.id):
        what = f"it ends here, but other trains are formed from it on track {run.leg.ends_on}"
    elif run.last_node not in run.leg.destinations:
        here = node_name(run.area, run.last_node)
        what = f"it ends at {here}, but must reach {_any_of(run, run.leg.destinations)}"
    else:
        return
    yield run.fault(FaultKind.ROUTE, last, run.leave, what)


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
        if not run.area.allows(step.leg, step.track) and not step.already_on:
            what = _why_barred(run, step)
            yield run.fault(FaultKind.PERMISSION, step.track, step.passage.enter, what)


def _why_barred(run: Run, step: Step) -> str:
    if step.track.one_way not in (None, step.leg.direction):
        return "it runs against a one-way track"
    if not run.area.is_kept_out_of_siding(step.leg, step.track):
        return "the track is barred to it"
    if step.leg.hazmat:
        return "it carries dangerous goods, and may enter no siding"
    return "it is longer than the siding, and may not enter it"


def _starts_no_sooner_than_it_may(run: Run) -> Iterator[Fault]:
    """Over a boundary the leg's entry is only a projection, and does not bind."""
    earliest = run.area.start
    if run.leg.enters_by is None:
        earliest = max(earliest, run.leg.entry)
    if run.enter < earliest:
        what = f"it may not move here before {run.when(earliest)}"
        yield run.fault(FaultKind.TIMING, run.steps[0].track, run.enter, what)


def _is_always_somewhere(run: Run) -> Iterator[Fault]:
    for before, step in pairwise(run.steps):
        left = before.passage.leave
        if step.passage.enter != left:
            what = f"it enters now, but leaves track {before.track.id} at {run.when(left)}"
            yield run.fault(FaultKind.TIMING, step.track, step.passage.enter, what)


def _stops_only_where_it_may(run: Run) -> Iterator[Fault]:
    for step in run.steps:
        stop = step.passage.leave - step.passage.arrive
        stops = stop > 0 or step.passage.stops or step.passage.work
        if stops and not run.area.may_stop(step.leg, step.track):
            stands = f"stands for {duration(stop)}" if stop > 0 else "stops"
            what = f"it {stands} {_no_waiting_place(run, step)}"
            yield run.fault(FaultKind.STOP, step.track, step.passage.arrive, what)


def _no_waiting_place(run: Run, step: Step) -> str:
    signalling = run.area.signalling
    if signal := signalling.signal_after(step.track.id, step.leg.direction):
        return f"at signal {signal.id}, where no train may wait"
    return "where there is no signal to wait at" if signalling else "where no train may wait"


def _any_of(run: Run, nodes: Iterable[str]) -> str:
    return " or ".join(node_name(run.area, node) for node in sorted(nodes))
