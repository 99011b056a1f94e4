"""Reading a timetable or a feed, and changing it as the flags say."""

import os
from collections.abc import Collection
from dataclasses import replace
from datetime import date
from pathlib import Path
from zipfile import is_zipfile

from railstitch.cli.status import bad_input
from railstitch.cli.timetable.options import Part, Source
from railstitch.cli.timetable.withdrawing import without_clashing_platforms
from railstitch.formats.dates import parse_date
from railstitch.formats.gtfs.opening import is_feed_folder
from railstitch.formats.gtfs.reading import Feed, read_feed
from railstitch.formats.mistakes import Misread
from railstitch.formats.suburban.cells import parse_clock
from railstitch.formats.suburban.folder import is_timetable, read_timetable
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.services import Service, Timetable

_YEARS = range(1971, 2200)


def load(source: Source) -> Feed:
    """To be worked on."""
    given = load_as_given(source)
    return without_clashing_platforms(given) if _is_feed(source.path) else given


def load_as_given(source: Source) -> Feed:
    dropped = source.drop or ()
    timetable, notices = _read(source.path, _day(source.date), Part.TIMES not in dropped)
    services = {
        id: _without(_within(service, source.window), dropped)
        for id, service in timetable.services.items()
    }
    network = _with_norms(timetable.network, source)
    return Feed(replace(timetable, network=network, services=services), notices)


def clock_of(flag: str, text: str | None) -> int | None:
    try:
        return None if text is None else parse_clock(text)
    except Misread as error:
        raise bad_input(flag, str(error)) from None


def require_times(timetable: Timetable) -> None:
    if not any(service.timings for service in timetable.services.values()):
        raise bad_input(
            "INPUT", "no service has times yet. Run `railstitch timetable build` first."
        )


def _day(text: str | None) -> date | None:
    try:
        day = None if text is None else parse_date(text)
    except Misread as error:
        raise bad_input("--date", str(error)) from None
    if day and day.year not in _YEARS:
        raise bad_input("--date", f"give a date from {_YEARS[0]} to {_YEARS[-1]}.")
    return day


def _is_feed(path: Path) -> bool:
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on some errors.
        cause = "there is no such file or folder. Give a timetable folder or a GTFS feed."
        raise bad_input(path, cause)
    try:
        return not path.is_dir() or (not is_timetable(path) and is_feed_folder(path))
    except OSError as error:
        raise bad_input(path, f"cannot be read: {error.strerror}.") from None


def _read(path: Path, day: date | None, with_times: bool) -> Feed:
    if _is_feed(path):
        if path.is_file() and path.suffix.lower() != ".zip" and not is_zipfile(path):
            raise bad_input(path, "this is not a zip. Give a whole timetable folder, or a feed.")
        return read_feed(path, day)
    timetable = read_timetable(path, with_times=with_times)
    return Feed(replace(timetable, day=day or timetable.day), ())


def _with_norms(network: Network, source: Source) -> Network:
    """They become part of the timetable, so that the result is checked by them later too."""
    if (turnaround := source.turnaround) is not None:
        stations = {id: replace(s, turnaround=turnaround) for id, s in network.stations.items()}
        network = replace(network, stations=stations)
    if (headway := source.headway) is not None:
        lines = {id: replace(line, headway=headway) for id, line in network.lines.items()}
        network = replace(network, lines=lines)
    return network


def _within(service: Service, window: int | None) -> Service:
    if window is None:
        return service
    earliest = max(service.wanted - window, min(0, service.wanted))
    return replace(service, earliest=earliest, latest=service.wanted + window)


def _without(service: Service, parts: Collection[Part]) -> Service:
    if Part.RAKES in parts or Part.TIMES in parts:
        service = replace(service, rake=None, empty_from=None, empty_to=None)
    if Part.TIMES in parts:
        return replace(service, timings=())
    if Part.PLATFORMS in parts:
        return replace(service, timings=tuple(replace(t, platform=None) for t in service.timings))
    return service
