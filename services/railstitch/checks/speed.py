"""The rules of how fast a train runs."""

from collections.abc import Iterator

from railstitch.checks.runs import Run
from railstitch.checks.steps import Step
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration, speed
from railstitch.model.layout import SlowOrder
from railstitch.model.running import top_speed


def speed_faults(run: Run) -> Iterator[Fault]:
    yield from _runs_at_its_speed(run)
    yield from _slows_only_for_slow_orders(run)
    yield from _keeps_to_slow_orders(run)


def _runs_at_its_speed(run: Run) -> Iterator[Fault]:
    for step in run.steps:
        passage = step.passage
        needed, given = step.running.duration, passage.arrive - passage.enter
        if given != needed:
            what = (
                f"the run takes {duration(needed)}{_losses(step)},"
                f" but the plan gives it {duration(given)}"
            )
            yield run.fault(FaultKind.TIMING, step.track, passage.enter, what)
        if passage.leave < passage.arrive:
            what = f"it leaves {duration(passage.arrive - passage.leave)} before it arrives"
            yield run.fault(FaultKind.TIMING, step.track, passage.leave, what)


def _losses(step: Step) -> str:
    running, lost = step.running, []
    if running.distance and running.starts and step.leg.starting:
        lost.append(f"{duration(step.leg.starting)} for starting")
    if running.distance and running.brakes and step.leg.braking:
        lost.append(f"{duration(step.leg.braking)} for braking")
    return f" with {' and '.join(lost)}" if lost else ""


def _slows_only_for_slow_orders(run: Run) -> Iterator[Fault]:
    for step in run.steps:
        limit = step.passage.speed_limit
        if limit is not None and step.running.limit is None:
            what = f"it keeps to {speed(run.area, limit)}, which no slow order on the track sets"
            yield run.fault(FaultKind.SLOW_ORDER, step.track, step.passage.enter, what)


def _keeps_to_slow_orders(run: Run) -> Iterator[Fault]:
    for order in run.area.slow_orders:
        if order.start < run.leave and run.enter < order.end and run.leg.train not in order.excused:
            for step in run.steps:
                if step.track.id == order.track:
                    yield from _keeps_to(run, step, order)


def _keeps_to(run: Run, step: Step, order: SlowOrder) -> Iterator[Fault]:
    fastest = top_speed(step.leg, step.track)
    actual = min(fastest, step.running.limit or fastest)
    since = max(step.passage.enter, order.start)
    if since < min(step.passage.arrive, order.end) and actual > order.speed:
        reason = f" ({order.reason})" if order.reason else ""
        what = (
            f"it runs at {speed(run.area, actual)}, but a slow order allows"
            f" {speed(run.area, order.speed)} from {run.when(order.start)}"
            f" until {run.when(order.end)}{reason}"
        )
        yield run.fault(FaultKind.SLOW_ORDER, step.track, since, what)
