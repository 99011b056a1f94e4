"""How much of each stop is the train's own business, and how much is left to explain."""

from collections.abc import Iterator
from typing import NamedTuple

from railstitch.checks.runs import Run, Step
from railstitch.checks.wording import work_name
from railstitch.model.plan import Passage


class Stop(NamedTuple):
    """What a train does at the end of a step. From `ready` until it leaves, it is held."""

    step: Step
    duties: str
    """Its work, its dwell and its call's stop, in words."""
    done: int
    """When those are over."""
    ready: int
    """When its departure time has come as well."""


def stops_of(run: Run) -> Iterator[Stop]:
    """One for each step, whether the train stands there or not."""
    least = run.leg.min_dwell
    long_enough = (step for step in run.steps if step.passage.leave - step.passage.arrive >= least)
    dwelling = max(long_enough, key=_busy, default=None) if least else None
    for step in run.steps:
        passage, dwell = step.passage, least if step is dwelling else 0
        if passage.leave == passage.arrive:
            yield Stop(step, "", passage.leave, passage.leave)
            continue
        done = min(passage.leave, passage.arrive + max(dwell, _busy(step)))
        departure = None if step.call is None else step.call.departure
        ready = done if departure is None else min(passage.leave, max(done, departure))
        yield Stop(step, _in_words(step, dwell), done, ready)


def _busy(step: Step) -> int:
    """Work may be done during a call's stop."""
    return max(_working(step.passage), (step.call and step.call.stop) or 0)


def _working(passage: Passage) -> int:
    return sum(done.end - done.start for done in passage.work)


def _in_words(step: Step, dwell: int) -> str:
    names = [work_name(done.kind) for done in step.passage.work]
    if step.call is not None and step.call.stop:
        names.append("reversal" if step.call.reverses else "station stop")
    if dwell > _busy(step):
        names.append("dwell")
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)
