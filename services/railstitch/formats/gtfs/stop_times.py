"""One trip's rows of stop_times.txt, put in order and with every time filled in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from railstitch.formats.gtfs import values
from railstitch.formats.gtfs.stops import Stops
from railstitch.formats.mistakes import quoted
from railstitch.formats.rows import Column, Row
from railstitch.model.suburban.geography import distance_between
from railstitch.model.suburban.publication import LAST_BOARDING_RULE, Halt
from railstitch.model.suburban.services import Timing

COLUMNS = (
    Column("trip_id", values.identifier, required=True),
    Column("stop_id", values.identifier, required=True),
    Column("stop_sequence", values.whole, required=True),
    Column("arrival_time", values.clock),
    Column("departure_time", values.clock),
    Column("pickup_type", values.code(0, LAST_BOARDING_RULE)),
    Column("drop_off_type", values.code(0, LAST_BOARDING_RULE)),
    Column("timepoint", values.code(0, 1)),
    Column("shape_dist_traveled", values.decimal),
)


@dataclass(frozen=True)
class StopTime:
    timing: Timing
    halt: Halt


def stop_times_of(rows: Sequence[Row], stops: Stops) -> list[StopTime]:
    """Empty if a row is refused."""
    rows = sorted(rows, key=lambda row: row["stop_sequence"])
    _check(rows, stops)
    if not all(row.sound for row in rows):
        return []
    times = [_times(row) for row in rows]
    timed = [number for number, each in enumerate(times) if each]
    for first, last in pairwise(timed):
        if last > first + 1:
            times[first + 1 : last] = _estimates(rows[first : last + 1], stops)
    return [_stop_time(row, each, stops) for row, each in zip(rows, times, strict=True)]


def without_repeats(stop_times: Sequence[StopTime]) -> list[StopTime]:
    """Rows that follow each other at one station are one stop, on the first one's platform."""
    kept: list[StopTime] = []
    for each in stop_times:
        if kept and kept[-1].timing.station == each.timing.station:
            longer = replace(kept[-1].timing, depart=each.timing.depart)
            kept[-1] = StopTime(longer, replace(kept[-1].halt, pickup=each.halt.pickup))
        else:
            kept.append(each)
    return kept


def _times(row: Row) -> tuple[int, ...]:
    """Either time stands for both. Empty if there is neither."""
    arrive, depart = row["arrival_time"], row["departure_time"]
    if arrive is None or depart is None:
        return tuple(each for each in (arrive, depart) if each is not None) * 2
    return arrive, depart


def _check(rows: Sequence[Row], stops: Stops) -> None:
    trip = f"trip {quoted(rows[0]['trip_id'])}"
    for row in rows:
        if row["stop_id"] not in stops.points:
            row.refuse(f"{trip} stops at {quoted(row['stop_id'])}, which stops.txt does not have.")
    for earlier, row in pairwise(rows):
        if earlier["stop_sequence"] == row["stop_sequence"]:
            row.refuse(f"{trip} has this stop_sequence in row {earlier.number} too. Change one.")
    for row in (rows[0], rows[-1]):
        if not _times(row):
            row.refuse(f"{trip} has no time at its first or last stop. Fill it in.")
    for (before, _), (time, row) in pairwise((t, r) for r in rows for t in _times(r)):
        if time < before:
            row.refuse(
                f"{trip} goes back in time, from {values.clock_text(before)} to "
                f"{values.clock_text(time)}. After midnight, write 24:05:00 for 00:05:00."
            )


def _estimates(rows: Sequence[Row], stops: Stops) -> list[tuple[int, ...]]:
    """Times for the rows between the first and the last, as if the train kept one speed."""
    start, end = _times(rows[0])[1], _times(rows[-1])[0]
    gone = list(accumulate(_spacings(rows, stops)))
    return [(start + round((end - start) * each / gone[-1]),) * 2 for each in gone[:-1]]


def _spacings(rows: Sequence[Row], stops: Stops) -> list[float]:
    """Along the shape, or else as the crow flies, or else even."""
    along = [row["shape_dist_traveled"] for row in rows]
    if None not in along and all(a < b for a, b in pairwise(along)):
        return [b - a for a, b in pairwise(along)]
    positions = [stops.points[row["stop_id"]].position for row in rows]
    direct = [distance_between(a, b) or 0.0 for a, b in pairwise(positions)]
    return direct if all(direct) else [1.0] * len(direct)


def _stop_time(row: Row, times: tuple[int, ...], stops: Stops) -> StopTime:
    point = row["stop_id"]
    timing = Timing(
        station=stops.points[point].station,
        arrive=times[0],
        depart=times[1],
        platform=stops.platform(point),
    )
    halt = Halt(
        point=point,
        pickup=row.get("pickup_type", 0),
        drop_off=row.get("drop_off_type", 0),
        is_estimate=row["timepoint"] == 0 or not _times(row),
    )
    return StopTime(timing, halt)
