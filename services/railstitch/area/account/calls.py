"""The calls that a train makes."""

from collections.abc import Iterator

from railstitch.checks.calls import calls_made
from railstitch.checks.runs import Run
from railstitch.model.punctuality import PlannedCall


def planned_calls(run: Run) -> Iterator[PlannedCall]:
    for call, step, _ in calls_made(run):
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
        )
