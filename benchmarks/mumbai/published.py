"""The published timetable and rake links, and what is untidy in them."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from railstitch.formats.files import read_text
from railstitch.formats.mistakes import refusal
from railstitch.model.suburban.clock import DAY
from railstitch.model.units import HOUR, MINUTE

DAY_BEGINS = 3 * HOUR
"""A service that starts sooner is among the last of the day, as the rake links have it."""

_DESTINATIONS = {
    "BCL": "MUMBAI CENTRAL",
    "BA": "BANDRA",
    "ADH": "ANDHERI",
    "GMN": "GOREGAON",
    "MDD": "MALAD",
    "BVI": "BORIVALI",
    "BYR": "BHAYANDAR",
    "BSR": "VASAI ROAD",
    "NSP": "NALLA SOPARA",
    "VR": "VIRAR",
}
_TIME = re.compile(r"\d\d:\d\d")


class Halt(NamedTuple):
    station: str
    time: int


class Trip(NamedTuple):
    id: str
    is_down: bool
    rake_type: str
    halts: tuple[Halt, ...]


class Published(NamedTuple):
    listed: int
    trips: dict[str, Trip]
    """Those that can be used."""
    stations: tuple[str, ...]
    """In the down direction."""
    links: dict[str, list[str]]
    untidy: dict[str, list[str]]
    """For each thing wrong and what was done about it, the services."""


def read_published(folder: Path) -> Published:
    halts = _halts(folder / "stop_times.csv")
    rows = _rows(folder / "services.csv", "service", "direction", "header_code", "cars", "notes")
    trips, untidy = {}, defaultdict(list)
    for row in rows:
        trip = _trip(row, halts.get(row["service"], []))
        fault = _why_unusable(trip)
        for finding in [f"{fault}: left out"] if fault else _oddities(trip, row):
            untidy[finding].append(trip.id)
        if not fault:
            trips[trip.id] = trip
    links, listed = _links(folder / "rake_links.csv"), {row["service"] for row in rows}
    if unknown := [name for link in links.values() for name in link if name not in listed]:
        untidy["in a rake link but not in the timetable: skipped"] = unknown
    return Published(len(rows), trips, _stations(folder, list(trips.values())), links, untidy)


def _rows(path: Path, *columns: str) -> list[dict[str, str]]:
    reader = csv.DictReader(read_text(path).splitlines(), restval="")
    if missing := [column for column in columns if column not in (reader.fieldnames or ())]:
        raise refusal(path, f'there is no column "{missing[0]}".')
    return list(reader)


def _halts(path: Path) -> dict[str, list[Halt]]:
    halts = defaultdict(list)
    for number, row in enumerate(_rows(path, "service", "station", "minutes"), 2):
        if not row["minutes"].isdecimal():
            raise refusal(path, '"minutes" must be a whole number.', number)
        halts[row["service"]].append(Halt(row["station"], int(row["minutes"]) * MINUTE))
    return halts


def _links(path: Path) -> dict[str, list[str]]:
    links = defaultdict(list)
    for row in _rows(path, "link", "service"):
        links[row["link"]].append(row["service"])
    return dict(links)


def _trip(row: dict[str, str], halts: Sequence[Halt]) -> Trip:
    later = DAY if halts and halts[0].time < DAY_BEGINS else 0
    cooled = " AC" if "Air Condition" in row["notes"] else ""
    timed = tuple(Halt(station, time + later) for station, time in halts)
    return Trip(row["service"], row["direction"] == "DOWN", f"{row['cars']}-car{cooled}", timed)


def _why_unusable(trip: Trip) -> str | None:
    if len(trip.halts) < 2:
        return "only one time" if trip.halts else "no times"
    if any(later.time <= sooner.time for sooner, later in pairwise(trip.halts)):
        return "times that run backwards"
    return None


def _oddities(trip: Trip, row: dict[str, str]) -> Iterator[str]:
    outer = trip.halts[-1 if trip.is_down else 0].station
    if row["header_code"] not in _DESTINATIONS:
        yield "runs beyond the stations that have times: only the timed part is used"
    elif outer != _DESTINATIONS[row["header_code"]]:
        yield "headed for another station than its times reach: the times are used"
    if _TIME.search(row["notes"]):
        yield "times spilled into its notes: those are not used"


def _stations(folder: Path, trips: Sequence[Trip]) -> tuple[str, ...]:
    longest = max((trip.halts for trip in trips if trip.is_down), key=len, default=())
    stations = tuple(halt.station for halt in longest)
    for trip in trips:
        way = iter(stations if trip.is_down else stations[::-1])
        if not all(halt.station in way for halt in trip.halts):
            cause = f"{trip.id} does not follow the stations of the longest down service."
            raise refusal(folder / "stop_times.csv", cause)
    if not trips:
        raise refusal(folder / "stop_times.csv", "no service has usable times.")
    return stations
