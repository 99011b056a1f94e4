"""The chief dispatcher's briefing as CSV files, one for each table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from railstitch.formats.sheets import Value, write_table
from railstitch.formats.times import local_text
from railstitch.model.briefing import FURTHER_COSTS, Briefing, Delay, Shifts
from railstitch.model.holds import Hold
from railstitch.model.units import MINUTE

Row = Sequence[Value]

_HUNDREDTH = Decimal("0.01")
_LOSSES = (
    "delay_seconds delay_minutes held_minutes delay_cost late_cost track_cost cost "
    f"{' '.join(FURTHER_COSTS)}"
)
_SHIFTS = "{0}_trains {0}_max_minutes {0}_min_minutes {0}_mean_minutes"
_LOG = "log.csv"


def write_tables(briefing: Briefing, folder: Path, *, has_plan: bool) -> None:
    """A table without rows is written too, so that a program finds the same files every time."""
    for name, (columns, rows) in TABLES.items():
        if has_plan or name == _LOG:
            write_table(folder / name, columns.split(), rows(briefing))


def _deviations(briefing: Briefing) -> Iterator[Row]:
    terminals = {each.area for each in briefing.terminals}
    for each in briefing.deviations:
        kind = "terminal" if each.area in terminals else "territory"
        times = _times(briefing, each.projected, each.planned)
        yield each.area, kind, each.train, *times, _minutes(each.shift), each.group or None


def _terminals(briefing: Briefing) -> Iterator[Row]:
    for each in briefing.terminals:
        dwells = map(_minutes, (each.minimum_dwell, each.final_dwell, each.slack_dwell))
        groups = *_shifts(each.later), *_shifts(each.earlier)
        yield each.area, each.name, each.trains, each.iterations, *dwells, *groups


def _shifts(group: Shifts) -> Row:
    sizes = group.most, group.least, group.mean
    return group.trains, *(_minutes(size) if group.trains else None for size in sizes)


def _crew_calls(briefing: Briefing) -> Iterator[Row]:
    for each in briefing.crew_calls:
        times = _times(briefing, each.call, each.on_duty, each.departs)
        notice, shift = _minutes(each.on_duty - each.call), _minutes(each.shift)
        yield each.area, each.place, each.train, each.track, *times, notice, shift


def _losses(delay: Delay) -> Row:
    costs = [delay.delay_cost, delay.late_cost, delay.track_cost, delay.cost]
    costs += (getattr(delay, name) for name in FURTHER_COSTS)
    times = _minutes(delay.seconds), _minutes(delay.held)
    return [delay.seconds, *times, *(cost * _HUNDREDTH for cost in costs)]


def _holds(briefing: Briefing) -> Iterator[Row]:
    for hold in briefing.holds:
        where = hold.train, hold.area, hold.place, hold.track
        times = _times(briefing, hold.start, hold.end)
        cause = hold.cause.value, hold.by_train, hold.cause_area, _sentence(hold)
        chain = hold.because, hold.first, _sentence(briefing.holds[hold.first - 1])
        yield hold.number, *where, *times, _minutes(hold.seconds), *cause, *chain


def _calls(briefing: Briefing) -> Iterator[Row]:
    for call in briefing.calls:
        arrivals = _times(briefing, call.timetabled_arrival, call.arrival)
        departures = _times(briefing, call.timetabled_departure, call.departure)
        platforms = call.platform, call.published_platform
        late = None if call.lateness is None else _minutes(call.lateness)
        yield call.train, call.area, call.place, *arrivals, *departures, *platforms, late


def _sentence(hold: Hold) -> str:
    return f"Train {hold.train} waits at {hold.place} in {hold.area} {hold.why}"


def _log(briefing: Briefing) -> Iterator[Row]:
    for entry in briefing.log:
        yield Decimal(f"{entry.seconds:.3f}"), entry.round, entry.happening.value, entry.text


def _times(briefing: Briefing, *times: int | None) -> list[str]:
    return ["" if time is None else local_text(time, briefing.time_zone) for time in times]


def _minutes(seconds: int) -> Decimal:
    return (Decimal(seconds) / MINUTE).quantize(_HUNDREDTH)


TABLES: dict[str, tuple[str, Callable[[Briefing], Iterable[Row]]]] = {
    "deviations.csv": ("area kind train projected planned shift_minutes group", _deviations),
    "terminals.csv": (
        "terminal name trains iterations minimum_dwell_minutes final_dwell_minutes "
        f"slack_dwell_minutes {_SHIFTS.format('group1')} {_SHIFTS.format('group2')}",
        _terminals,
    ),
    "crew_calls.csv": (
        "area place train track call on_duty departs notice_minutes shift_minutes",
        _crew_calls,
    ),
    "delays.csv": (
        f"train class area {_LOSSES}",
        lambda b: ((d.train, d.train_class, d.area, *_losses(d)) for d in b.delays),
    ),
    "delay_by_train.csv": (
        f"train class {_LOSSES}",
        lambda b: ((d.train, d.train_class, *_losses(d)) for d in b.delay_by_train),
    ),
    "delay_by_class.csv": (
        f"class trains {_LOSSES}",
        lambda b: ((d.train_class, d.trains, *_losses(d)) for d in b.delay_by_class),
    ),
    "delay_by_area.csv": (
        f"area trains {_LOSSES}",
        lambda b: ((d.area, d.trains, *_losses(d)) for d in b.delay_by_area),
    ),
    "holds.csv": (
        "hold train area place track start end minutes cause by_train cause_area why because "
        "first_hold first_cause",
        _holds,
    ),
    "calls.csv": (
        "train area place timetabled_arrival arrival timetabled_departure departure platform "
        "published_platform late_minutes",
        _calls,
    ),
    _LOG: ("seconds round kind text", _log),
}
"""By file name: the columns, and the rows."""
