"""The briefing for --json: the rows of its CSV files, as objects."""

from collections.abc import Iterator
from typing import Any

from railstitch.cli.briefing.commands import Topic
from railstitch.cli.briefing.topics import Only
from railstitch.formats.briefing import TABLES
from railstitch.formats.times import local_text
from railstitch.model.briefing import Briefing
from railstitch.model.holds import chain_of

Record = dict[str, Any]

_SUMS = ("delay_by_train", "delay_by_class", "delay_by_area")
_TABLES_OF = {
    Topic.SUMMARY: ("terminals", *_SUMS, "holds", "crew_calls"),
    Topic.LINEUPS: ("lineups",),
    Topic.DEVIATIONS: ("deviations",),
    Topic.DWELL: ("terminals",),
    Topic.CREWS: ("crew_calls",),
    Topic.DELAY: ("delays", *_SUMS),
    Topic.HOLDS: ("holds",),
    Topic.CALLS: ("calls",),
    Topic.LOG: ("log",),
}
_AREA_COLUMNS = ("area", "from_area", "to_area")


def topic_document(briefing: Briefing, topic: Topic, only: Only) -> Record:
    """The sums are of the whole run, so a narrowed topic leaves them out."""
    names = [name for name in _TABLES_OF[topic] if only == Only() or name not in _SUMS]
    return {"time_zone": briefing.time_zone} | {n: _table(briefing, n, only) for n in names}


def why_document(briefing: Briefing, train: str) -> Record:
    own = [hold for hold in briefing.holds if hold.train == train]
    chained = {each.number for hold in own for each in chain_of(hold, briefing.holds)}
    return {
        "time_zone": briefing.time_zone,
        "delay": _table(briefing, "delay_by_train", Only(train))[0],
        "holds": [each for each in _rows(briefing, "holds") if each["hold"] in chained],
        "calls": _table(briefing, "calls", Only(train)),
        "slowings": _table(briefing, "slowings", Only(train)),
    }


def _table(briefing: Briefing, name: str, only: Only) -> list[Record]:
    return [
        row
        for row in _rows(briefing, name)
        if only.has(row.get("train", ""), *(row[each] for each in _AREA_COLUMNS if each in row))
    ]


def _rows(briefing: Briefing, name: str) -> Iterator[Record]:
    if name in _WITHOUT_A_FILE:
        return _WITHOUT_A_FILE[name](briefing)
    columns, rows = TABLES[f"{name}.csv"]
    cells = ((None if cell == "" else cell for cell in row) for row in rows(briefing))
    return (dict(zip(columns.split(), each, strict=True)) for each in cells)


def _crossings(briefing: Briefing) -> Iterator[Record]:
    for each in (crossing for lineup in briefing.lineups for crossing in lineup.crossings):
        yield {
            "boundary": each.boundary,
            "time": local_text(each.time, briefing.time_zone),
            "train": each.train,
            "track": each.track,
            "from_area": each.from_area,
            "to_area": each.to_area,
        }


def _slowings(briefing: Briefing) -> Iterator[Record]:
    for each in briefing.slowings:
        yield {
            "train": each.train,
            "area": each.area,
            "place": each.place,
            "start": local_text(each.start, briefing.time_zone),
            "seconds": each.seconds,
            "reason": each.reason or None,
        }


_WITHOUT_A_FILE = {"lineups": _crossings, "slowings": _slowings}
