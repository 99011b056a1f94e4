"""`railstitch timetable convert`."""

import math
import os
import shlex
from pathlib import Path

from railstitch.cli.inputs import size_of
from railstitch.cli.new_folder import new_folder
from railstitch.cli.screen import say
from railstitch.cli.status import FAILURE, SUCCESS, bad_input, writing_to
from railstitch.cli.timetable.loading import clock_of, load, require_times
from railstitch.cli.timetable.options import Output, Source
from railstitch.cli.timetable.result import Result, tell_notices, without_times
from railstitch.cli.timetable.running import checked, run_step, tell
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.formats.gtfs.writing import why_no_feed, write_feed
from railstitch.model.figures import counted
from railstitch.model.outcome import Status
from railstitch.model.suburban.services import Service, Timetable
from railstitch.timetable.corridor.converting import to_corridor


def refuse_hours(start: str | None, until: str | None) -> None:
    if start is not None or until is not None:
        cause = "only a corridor can be a part of the day. Add --to corridor, or leave it out."
        raise bad_input("--until" if start is None else "--from", cause)


def as_folder(source: Source, out: Path, replace: bool) -> int:
    return run_step("convert", source, Output(out, replace), _as_it_is)


def as_feed(source: Source, out: Path, replace: bool) -> int:
    if os.path.lexists(out) and not replace:
        raise bad_input(out, "this is there already. Choose another --out, or add --replace.")
    if (timetable := _checked_input(source)) is None:
        return FAILURE
    if reason := why_no_feed(timetable):
        raise bad_input(source.path, reason)
    with writing_to(out):
        tell_notices(write_feed(timetable, out))
    placed = sum(bool(service.timings) for service in timetable.services.values())
    say(f"Wrote a feed to {out}: {counted(placed, 'trip')} on {timetable.day}.")
    return SUCCESS


def as_corridor(source: Source, out: Path, start: str | None, until: str | None) -> int:
    hours = clock_of("--from", start), clock_of("--until", until)
    if (timetable := _checked_input(source)) is None:
        return FAILURE
    if timetable.day is None:
        raise bad_input(source.path, "a corridor's trains need a date. Give one with --date.")
    corridor, losses = to_corridor(_starting(timetable, *hours), timetable.network, timetable.day)
    with new_folder(out) as draft:
        write_corridor(corridor, draft)
        read_corridor(draft)  # The reader refuses what could not be planned.
    tell_notices([*without_times(timetable), *losses])
    say(f"Wrote a corridor to {out}: {size_of(corridor)}.")
    say(f"Next: railstitch plan {shlex.quote(str(out))} --out DIR")
    return SUCCESS


def _as_it_is(timetable: Timetable) -> Result:
    services, stations = len(timetable.services), len(timetable.network.stations)
    headline = f"{counted(services, 'service')} at {counted(stations, 'station')}."
    return Result(status=Status.FEASIBLE, timetable=timetable, headline=headline)


def _checked_input(source: Source) -> Timetable | None:
    timetable, notices = load(source)
    require_times(timetable)
    tell_notices(notices)
    result = checked(_as_it_is(timetable))
    if result.timetable is None:
        tell(result)
    return result.timetable


def _starting(timetable: Timetable, start: int | None, until: int | None) -> list[Service]:
    first, last = -math.inf if start is None else start, math.inf if until is None else until
    placed = (service for service in timetable.services.values() if service.timings)
    if chosen := [service for service in placed if first <= service.timings[0].depart < last]:
        return chosen
    raise bad_input("--from and --until", "no service starts in that time. Give a wider one.")
