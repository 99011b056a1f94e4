"""What a desk should know of its events, where the plan does not keep them."""

from collections.abc import Iterator, Sequence

from railstitch.area.live.facts import effects
from railstitch.checks.wording import local_time
from railstitch.model.changes import Event, HoldTrain, PositionReport
from railstitch.model.live import REPORT_TOLERANCE
from railstitch.model.plan import Movement


def notices(
    events: Sequence[Event], set_aside: Sequence[Event], movements: Sequence[Movement], zone: str
) -> Iterator[str]:
    for event in set_aside:
        yield (
            f'No plan was found that keeps request "{event.request_id}" of {event.who}, so it '
            "is set aside. Lift it, or report again."
        )
    passages = {movement.train: movement.passages for movement in movements}
    for _, report in effects(events, PositionReport):
        if report.train not in passages:
            yield (
                f"Train {report.train} was reported on track {report.track}, but is not in "
                "the plan. The other trains are planned as if it were not there."
            )
        times = [p.enter for p in passages.get(report.train, ()) if p.track == report.track]
        if times and min(times) > report.time + REPORT_TOLERANCE and not _is_late(events, report):
            yield (
                f"Train {report.train} was reported on track {report.track} at "
                f"{local_time(report.time, zone)}, but what has been reported since puts it "
                f"there at {local_time(min(times), zone)}. Report where it is now."
            )


def _is_late(events: Sequence[Event], report: PositionReport) -> bool:
    """Whether its own delay has been reported since."""
    holds = effects(events, HoldTrain)
    return any(h.train == report.train and e.at >= report.time for e, h in holds)
