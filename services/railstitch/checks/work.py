"""The rules of work events and dwell."""

from collections.abc import Iterator
from itertools import combinations

from railstitch.checks.runs import Run
from railstitch.checks.steps import Step
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration, work_name
from railstitch.model.plan import WorkDone
from railstitch.model.trains import WorkEvent, WorkKind


def work_faults(run: Run) -> Iterator[Fault]:
    yield from _does_all_its_work(run)
    due = {event.kind: event for event in run.leg.work}
    seen: set[WorkKind] = set()
    for step in (each for each in run.steps if each.passage.work):
        for done in step.passage.work:
            for what in _flaws(step, done, due.get(done.kind), done.kind in seen):
                yield run.fault(FaultKind.WORK, step.track, done.start, what)
            seen.add(done.kind)
        yield from _does_one_thing_at_a_time(run, step)
    yield from _makes_its_dwell(run)


def _does_all_its_work(run: Run) -> Iterator[Fault]:
    done = {each.kind for passage in run.passages for each in passage.work}
    for event in run.leg.work:
        if event.kind not in done:
            what = f"it leaves without its {work_name(event.kind)}"
            yield run.fault(FaultKind.WORK, run.steps[-1].track, run.leave, what)


def _flaws(step: Step, done: WorkDone, event: WorkEvent | None, again: bool) -> Iterator[str]:
    name = work_name(done.kind)
    if event is None:
        yield f"it is given {name} that was not asked for"
        return
    if again:
        yield f"its {name} is done more than once"
    if step.track.id not in event.tracks:
        yield f"its {name} can be done only on track {' or '.join(sorted(event.tracks))}"
    if done.start < step.passage.arrive or done.end > step.passage.leave:
        yield f"it does not stand here for the whole of its {name}"
    if done.end - done.start < event.duration:
        given = duration(done.end - done.start)
        yield f"its {name} takes {duration(event.duration)}, but the plan gives it {given}"


def _does_one_thing_at_a_time(run: Run, step: Step) -> Iterator[Fault]:
    """Work lies within its own stop, so only work at one stop can overlap."""
    for one, other in combinations(step.passage.work, 2):
        if one.kind != other.kind and one.start < other.end and other.start < one.end:
            what = f"its {work_name(one.kind)} and its {work_name(other.kind)} overlap"
            yield run.fault(FaultKind.WORK, step.track, max(one.start, other.start), what)


def _makes_its_dwell(run: Run) -> Iterator[Fault]:
    if not run.leg.min_dwell:
        return
    longest = max(run.steps, key=_stop)
    if _stop(longest) < run.leg.min_dwell:
        has = f"its longest is {duration(_stop(longest))}" if _stop(longest) else "it makes none"
        what = f"one stop in the area must last {duration(run.leg.min_dwell)}, but {has}"
        yield run.fault(FaultKind.DWELL, longest.track, longest.passage.arrive, what)


def _stop(step: Step) -> int:
    """A hold at a boundary, for which the train has not braked, is no dwell."""
    has_braked = step.is_stop or not step.leg.braking
    return max(0, step.passage.leave - step.passage.arrive) if has_braked else 0
