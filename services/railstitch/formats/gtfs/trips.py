"""The rail trips of one day, with those that repeat written out."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from railstitch.formats import cells
from railstitch.formats.gtfs import stop_times, values
from railstitch.formats.gtfs.calendar import chosen_day, read_calendar
from railstitch.formats.gtfs.opening import STOP_TIMES, FeedFiles
from railstitch.formats.gtfs.stop_times import StopTime, stop_times_of, without_repeats
from railstitch.formats.gtfs.stops import Stops, read_stops
from railstitch.formats.mistakes import listed, quoted, refusal
from railstitch.formats.rows import Column, Row, Table
from railstitch.model.suburban.ids import Ids
from railstitch.model.suburban.publication import Trip
from railstitch.model.suburban.services import Timing

MOST_STOP_TIMES = 1_000_000
"""Of the rail trips of one day. A city's metro has some tens of thousands."""

_TRIPS = (
    Column("route_id", values.identifier, required=True),
    Column("trip_id", values.identifier, required=True),
    Column("service_id", values.identifier, required=True),
    Column("trip_headsign", cells.words),
    Column("trip_short_name", cells.words),
    Column("direction_id", values.code(0, 1)),
    Column("block_id", values.identifier),
)
_FREQUENCIES = (
    Column("trip_id", values.identifier, required=True),
    Column("start_time", values.clock, required=True),
    Column("end_time", values.clock, required=True),
    Column("headway_secs", values.whole, required=True),
    Column("exact_times", values.code(0, 1)),
)


@dataclass(frozen=True)
class Run:
    """One train of the feed."""

    id: str
    trip: Trip
    timings: tuple[Timing, ...]
    """At its halts."""


def trips_of_day(
    feed: FeedFiles, routes: Collection[str], day: date | None
) -> tuple[date, dict[str, Row]]:
    trips = feed.table("trips.txt", _TRIPS, values.among(routes))
    if not trips.rows:
        raise refusal(trips.file, "no trip is on a rail route. Give a feed that has some.")
    trips.refuse_repeats("trip {}", "trip_id")
    calendar = read_calendar(feed, {row["service_id"] for row in trips})
    feed.mistakes.raise_any()
    day = chosen_day(feed, calendar.values(), day)
    undated = [row["trip_id"] for row in trips if row["service_id"] not in calendar]
    _notice(feed, "These trips are left out, as no calendar has their service_id", undated)
    running = {service for service, days in calendar.items() if day in days}
    return day, {row["trip_id"]: row for row in trips if row["service_id"] in running}


def read_runs(feed: FeedFiles, trips: Mapping[str, Row]) -> tuple[list[Run], Stops]:
    """In the order that they start."""
    rows = _rows_by_trip(feed, trips)
    stops = read_stops(feed, {row["stop_id"] for each in rows.values() for row in each})
    feed.mistakes.raise_any()
    written = {trip: stop_times_of(each, stops) for trip, each in rows.items()}
    feed.mistakes.raise_any()
    halts = {trip: without_repeats(each) for trip, each in written.items()}
    runs = {id: _run(trips[id], each) for id, each in halts.items() if len(each) > 1}
    joined = [trip for trip in runs if len(halts[trip]) < len(written[trip])]
    _notice(feed, "Two stops in a row at one station are taken as one in these trips", joined)
    short = [trip for trip in trips if trip not in runs]
    _notice(feed, "These trips are left out, as they do not serve two stations", short)
    if not runs:
        raise refusal(feed.path, f"{STOP_TIMES} gives no rail trip of that day two stations.")
    return sorted(_repeated(feed, runs), key=lambda run: (run.timings[0].depart, run.id)), stops


def _notice(feed: FeedFiles, what: str, trips: Sequence[str]) -> None:
    if trips:
        feed.notices.append(f"{what}: {listed(trips)}.")


def _rows_by_trip(feed: FeedFiles, trips: Collection[str]) -> dict[str, list[Row]]:
    rows = defaultdict(list)
    for count, row in enumerate(feed.rows(STOP_TIMES, stop_times.COLUMNS, values.among(trips))):
        _check_size(feed, count + 1)
        if row.sound:
            rows[row["trip_id"]].append(row)
    return rows


def _check_size(feed: FeedFiles, count: int) -> None:
    if count > MOST_STOP_TIMES:
        cause = f"that day's trains make more than {MOST_STOP_TIMES:,} stops. Take fewer routes."
        raise refusal(feed.path, cause)


def _run(row: Row, halts: Sequence[StopTime]) -> Run:
    first, *between, last = (each.timing for each in halts)
    trip = Trip(
        route=row["route_id"],
        headsign=row.get("trip_headsign", ""),
        short_name=row.get("trip_short_name", ""),
        direction=row["direction_id"],
        block=row["block_id"],
        boarding=first.depart - first.arrive,
        alighting=last.depart - last.arrive,
        halts=tuple(each.halt for each in halts),
    )
    timings = (replace(first, arrive=first.depart), *between, replace(last, depart=last.arrive))
    return Run(row["trip_id"], trip, timings)


def _repeated(feed: FeedFiles, runs: Mapping[str, Run]) -> Iterator[Run]:
    frequencies = feed.table("frequencies.txt", _FREQUENCIES, values.among(runs))
    periods = _periods(frequencies)
    feed.mistakes.raise_any()
    starts = {trip: sum(map(len, each)) for trip, each in periods.items()}
    _check_size(feed, sum(len(run.timings) * starts.get(id, 1) for id, run in runs.items()))
    loose = dict.fromkeys(row["trip_id"] for row in frequencies if not row["exact_times"])
    _notice(feed, "These trips have only a headway, and are taken to keep it exactly", list(loose))
    yield from (run for id, run in runs.items() if id not in periods)
    ids = Ids(runs)
    for trip, each in periods.items():
        yield from (_started_at(runs[trip], start, ids) for period in each for start in period)


def _periods(frequencies: Table) -> dict[str, list[range]]:
    """The times at which each trip starts. None does at a period's end."""
    periods: dict[str, list[range]] = defaultdict(list)
    for row in sorted((row for row in frequencies if row.sound), key=lambda r: r["start_time"]):
        earlier = periods[row["trip_id"]]
        if not row["headway_secs"]:
            row.refuse("headway_secs must be more than 0.")
        elif row["end_time"] <= row["start_time"]:
            row.refuse("end_time must be after start_time.")
        elif earlier and row["start_time"] < earlier[-1].stop:
            row.refuse(f"this overlaps another period of trip {quoted(row['trip_id'])}. Part them.")
        else:
            earlier.append(range(row["start_time"], row["end_time"], row["headway_secs"]))
    return periods


def _started_at(run: Run, start: int, ids: Ids) -> Run:
    """One block cannot run them all, so they have none."""
    shift = start - run.timings[0].depart
    timings = (replace(t, arrive=t.arrive + shift, depart=t.depart + shift) for t in run.timings)
    trip = replace(run.trip, block=None, boarding=min(run.trip.boarding, start))
    return Run(ids.new(f"{run.id}@{values.clock_text(start)}"), trip, tuple(timings))
