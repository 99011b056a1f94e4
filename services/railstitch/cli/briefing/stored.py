"""The briefing's folder among a run's results."""

from contextlib import suppress
from pathlib import Path

from railstitch.cli.status import bad_input
from railstitch.formats.briefing import TABLES, write_tables
from railstitch.formats.documents import read_json, write_json
from railstitch.formats.mistakes import Misread
from railstitch.formats.times import local_text, parse_time_zone
from railstitch.model.briefing import Briefing
from railstitch.wire.briefing import briefing_from_json, briefing_to_json

FOLDER = "briefing"
_WHOLE = "briefing.json"
_FORMAT = 1
FILES = tuple(f"{FOLDER}/{name}" for name in (_WHOLE, *TABLES))


def write_briefing(briefing: Briefing, out: Path, *, has_plan: bool) -> None:
    kept = briefing if has_plan else Briefing(log=briefing.log)
    write_tables(kept, out / FOLDER, has_plan=has_plan)
    write_json({"format": _FORMAT, **briefing_to_json(kept)}, out / FOLDER / _WHOLE)


def remove_if_empty(out: Path) -> None:
    with suppress(OSError):
        (out / FOLDER).rmdir()


def read_briefing(out: Path) -> Briefing:
    """`out` is a run's folder, or the briefing's own within it."""
    path = next((each for each in (out / FOLDER / _WHOLE, out / _WHOLE) if each.is_file()), None)
    if path is None:
        raise bad_input(out, "there is no briefing here. Give the --out of a finished run.")
    document = read_json(path)
    if not isinstance(document, dict) or document.pop("format", None) != _FORMAT:
        raise bad_input(path, f"this is not a briefing of format {_FORMAT}. Plan again.")
    try:
        return _sound(briefing_from_json(document))
    except (Misread, ValueError, OverflowError, OSError) as error:
        raise bad_input(path, f"this briefing is damaged. Plan again. {error}") from None


def _sound(briefing: Briefing) -> Briefing:
    """Raises unless its holds can be followed and its times can be shown."""
    numbers = range(1, len(briefing.holds) + 1)
    for number, hold in zip(numbers, briefing.holds, strict=True):
        followed = number if hold.because is None else hold.because
        if hold.number != number or hold.first not in numbers or followed not in numbers:
            raise ValueError(f"Hold {number} is out of place, or names a hold that is missing.")
    if briefing.time_zone is not None:
        times = [
            briefing.start,
            *(crossing.time for each in briefing.lineups for crossing in each.crossings),
            *(time for each in briefing.deviations for time in (each.projected, each.planned)),
            *(time for each in briefing.crew_calls for time in (each.on_duty, each.departs)),
            *(time for each in briefing.holds for time in (each.start, each.end)),
            *(each.start for each in briefing.slowings),
            *(time for each in briefing.calls for time in (each.arrival, each.departure)),
            *(each.timetabled_arrival or briefing.start for each in briefing.calls),
            *(each.timetabled_departure or briefing.start for each in briefing.calls),
        ]
        for time in (min(times), max(times)):
            local_text(time, parse_time_zone(briefing.time_zone))
    return briefing
