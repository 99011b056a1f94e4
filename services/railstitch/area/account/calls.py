"""The calls that a train makes, and the slow orders that it keeps to."""

from collections.abc import Iterator

from railstitch.area.account.stops import stops_of
from railstitch.checks.runs import Run
from railstitch.checks.wording import track_name
from railstitch.model.account import Slowing
from railstitch.model.punctuality import PlannedCall


def planned_calls(run: Run) -> Iterator[PlannedCall]:
    for step, _, done, ready in stops_of(run) if run.leg.calls else ():
        if (call := step.call) is not None:
            yield PlannedCall(
                train=run.leg.train,
                area=run.area.id,
                place=call.at,
                timetabled_arrival=call.arrival,
                arrival=step.passage.arrive,
                timetabled_departure=call.departure,
                departure=step.passage.leave,
                platform=step.track.id,
                published_platform=call.platform or "",
                stop=call.stop or 0,
                wait=ready - done,
            )


def slowings(run: Run) -> Iterator[Slowing]:
    """A passage may keep to an order that is not in force; the nearest in time is named."""
    for step in run.steps:
        running, enter = step.running, step.passage.enter
        if running.limit is None:
            continue
        if seconds := running.duration - running._replace(limit=None).duration:
            own = (each for each in run.area.slow_orders if each.track == step.track.id)
            orders = (each for each in own if each.speed == running.limit)
            order = min(orders, key=lambda each: max(each.start - enter, enter - each.end))
            yield Slowing(
                train=run.leg.train,
                area=run.area.id,
                place=track_name(run.area, step.track),
                reason=order.reason,
                start=enter,
                seconds=seconds,
            )
