"""The rules of a timetable: calls, reversals and listed paths."""

from collections.abc import Iterator, Sequence
from itertools import takewhile, zip_longest
from typing import NamedTuple

from railstitch.checks.runs import Run
from railstitch.checks.steps import Step
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.timetable import Call, Path


class CallMade(NamedTuple):
    call: Call
    step: Step
    lateness: int | None
    """Seconds after the call's arrival time, 0 if on time or early, and None if it has none."""


def calls_made(run: Run) -> list[CallMade]:
    """In order, each with its lateness. The horizon plays no part."""
    return [
        CallMade(step.call, step, _lateness(step.call, step))
        for step in run.steps
        if step.call is not None
    ]


def _lateness(call: Call, step: Step) -> int | None:
    return None if call.arrival is None else max(0, step.passage.arrive - call.arrival)


def path_taken(run: Run) -> Path | None:
    """The cheapest of its listed paths that the run follows."""
    tracks = tuple(passage.track for passage in run.passages)
    same = (path for path in run.leg.paths if path.tracks == tracks)
    return min(same, key=lambda path: path.cost, default=None)


def timetable_faults(run: Run) -> Iterator[Fault]:
    if run.leg.calls:
        yield from _makes_every_call(run)
        yield from _keeps_its_calls(run)
    if run.leg.paths:
        yield from _takes_a_listed_path(run)


def _makes_every_call(run: Run) -> Iterator[Fault]:
    """Only the first call that is missed is told, since the later ones are found from it."""
    made = [index for index, step in enumerate(run.steps) if step.call is not None]
    if len(made) == len(run.leg.calls):
        return
    call = run.leg.calls[len(made)]
    rest = run.steps[made[-1] + 1 :] if made else run.steps
    if unsuited := next((step for step in rest if step.track.id in call.tracks), None):
        is_short = unsuited.track.length < run.leg.length
        why = "the track is too short for it" if is_short else "it may not stop on this track"
        what = f"it misses its call at {call.at}, because {why}"
        yield run.fault(FaultKind.CALL, unsuited.track, unsuited.passage.arrive, what)
    else:
        what = f"it leaves without its call at {call.at}"
        if platforms := sorted(run.area.platforms(run.leg, len(made))):
            what += f", on track {' or '.join(platforms)}"
        yield run.fault(FaultKind.CALL, run.steps[-1].track, run.leave, what)


def _keeps_its_calls(run: Run) -> Iterator[Fault]:
    for step, following in zip_longest(run.steps, run.steps[1:]):
        call, passage = step.call, step.passage
        if call is None:
            continue
        if call.stop is not None and passage.leave - passage.arrive < call.stop:
            given = duration(passage.leave - passage.arrive)
            what = f"its stop at {call.at} takes {duration(call.stop)}, but it stands for {given}"
            yield run.fault(FaultKind.CALL, step.track, passage.arrive, what)
        if call.departure is not None and passage.leave < call.departure:
            early = duration(call.departure - passage.leave)
            what = f"it leaves {call.at} {early} before its time, {run.when(call.departure)}"
            yield run.fault(FaultKind.CALL, step.track, passage.leave, what)
        if call.reverses and (following is None or not following.turned):
            what = f"it must reverse at {call.at}, but does not"
            yield run.fault(FaultKind.CALL, step.track, passage.leave, what)


def _takes_a_listed_path(run: Run) -> Iterator[Fault]:
    if path_taken(run) is None:
        kept = max(_steps_along(run.steps, path) for path in run.leg.paths)
        if kept < len(run.steps):
            step, what = run.steps[kept], "none of its listed paths comes this way"
            yield run.fault(FaultKind.PATH, step.track, step.passage.enter, what)
        else:
            what = "it ends here, but its listed path goes on"
            yield run.fault(FaultKind.PATH, run.steps[-1].track, run.leave, what)


def _steps_along(steps: Sequence[Step], path: Path) -> int:
    same = (step.track.id == track for step, track in zip(steps, path.tracks, strict=False))
    return sum(takewhile(bool, same))
