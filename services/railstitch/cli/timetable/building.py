"""`railstitch timetable build`."""

from railstitch.checks.wording import duration
from railstitch.cli.timetable.result import Result, Trouble
from railstitch.formats.mistakes import listed
from railstitch.model.figures import counted
from railstitch.model.suburban.building import Built
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.building.builder import build

_RAKES_DROPPED = "The rake links no longer suit the times. Run `railstitch timetable rakes`."


def built(timetable: Timetable, time_limit: float, seed: int) -> Result:
    found = build(timetable, time_limit=time_limit, seed=seed)
    return result_of(found, _headline(found))


def result_of(found: Built, headline: str) -> Result:
    notices = [f"These have new times: {listed(found.changed)}."] if found.changed else []
    return Result(
        status=found.status,
        timetable=found.timetable,
        headline=headline,
        troubles=[Trouble(c.text, c.services, c.places, c.time) for c in found.clashes],
        notices=notices + ([_RAKES_DROPPED] if found.rakes_dropped else []),
        facts={
            "deviation_seconds": found.deviation,
            "extra_dwell_seconds": found.extra_dwell,
            "changed": list(found.changed),
        },
    )


def _headline(found: Built) -> str:
    total = len(found.timetable.services)
    off = f"{duration(found.deviation)} in all from" if found.deviation else "at"
    placed = f"{counted(total, 'service')}, {off} the wanted starts"
    if not found.unplaced:
        return f"Placed {placed}."
    left = listed(found.unplaced)
    return f"Placed {total - len(found.unplaced):,} of {placed}. No place was found for {left}."
