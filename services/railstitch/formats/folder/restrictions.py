"""permissions.csv and closures.csv."""

from railstitch.formats.folder.trains import name_runs
from railstitch.formats.rows import Names, Table
from railstitch.model.layout import Closure, Permission


def read_permissions(table: Table, trains: Names, tracks: Names) -> tuple[Permission, ...]:
    name_runs(table)
    table.refuse_repeats(
        "a rule for these trains on track {}", "track", "train", "class", "direction"
    )
    for row in table:
        tracks.require(row, "the rule is for track", row["track"])
        trains.require(row, "the rule is for train", row["train"])
    return tuple(
        Permission(
            track=row["track"],
            train=row["train"],
            train_class=row["class"],
            direction=row["direction"],
            allowed=row["allowed"],
            cost=row["cost"],
        )
        for row in table
        if row.sound
    )


def read_closures(table: Table, tracks: Names) -> tuple[Closure, ...]:
    for row in table:
        if row.sound and row["end"] <= row["start"]:
            row.refuse("the closure must end after it starts. Past midnight, use the next date.")
        tracks.require(row, "the closure is of track", row["track"])
    return tuple(
        Closure(
            track=row["track"], start=row["start"], end=row["end"], reason=row.get("reason", "")
        )
        for row in table
        if row.sound
    )
