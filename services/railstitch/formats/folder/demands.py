"""What the other tables ask of each train in trains.csv."""

from dataclasses import dataclass, field

from railstitch.formats.rows import Row, Table


@dataclass
class Demands:
    """Rows that are sound, in their files' order."""

    work: list[Row] = field(default_factory=list)
    calls: list[Row] = field(default_factory=list)
    paths: list[Row] = field(default_factory=list)
    starts_on: str | None = None
    ends_on: str | None = None


def demands_by_train(
    trains: Table, work: Table, timetable: Table, paths: Table, formations: Table
) -> dict[str, Demands]:
    """A train is left out if a mistake hides where it must go, for it might seem to have no way."""
    if not (timetable.legible and formations.legible):
        return {}
    demands = {row["train"]: Demands() for row in trains}
    for row in work:
        if row.sound and row["train"] in demands:
            demands[row["train"]].work.append(row)
    for row in paths:
        if row.sound and row["train"] in demands:
            demands[row["train"]].paths.append(row)
    hidden = {row["train"] for table in (timetable, paths) for row in table if not row.sound}
    for row in timetable:
        if row["train"] in demands:
            demands[row["train"]].calls.append(row)
    for row in formations:
        for train in demands.keys() & row.get("arriving", ()):
            demands[train].ends_on = row["track"]
        for train in demands.keys() & row.get("leaving", ()):
            demands[train].starts_on = row["track"]
        if not row.sound:
            hidden.update(row.get("arriving", ()), row.get("leaving", ()))
    return {train: each for train, each in demands.items() if train not in hidden}
