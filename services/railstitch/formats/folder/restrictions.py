"""permissions.csv, closures.csv and slow_orders.csv."""

from railstitch.formats.folder.runs import name_runs
from railstitch.formats.rows import Names, Table
from railstitch.model.layout import Closure, Permission, SlowOrder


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
            hourly_cost=row.get("cost_per_hour", 0),
        )
        for row in table
        if row.sound
    )


def read_closures(table: Table, tracks: Names) -> tuple[Closure, ...]:
    _check_windows(table, tracks, "the closure")
    return tuple(
        Closure(
            track=row["track"], start=row["start"], end=row["end"], reason=row.get("reason", "")
        )
        for row in table
        if row.sound
    )


def read_slow_orders(table: Table, tracks: Names) -> tuple[SlowOrder, ...]:
    _check_windows(table, tracks, "the slow order")
    return tuple(
        SlowOrder(
            track=row["track"],
            speed=row["speed"],
            start=row["start"],
            end=row["end"],
            reason=row.get("reason", ""),
        )
        for row in table
        if row.sound
    )


def _check_windows(table: Table, tracks: Names, what: str) -> None:
    for row in table:
        if row.sound and row["end"] <= row["start"]:
            row.refuse(f"{what} must end after it starts. Past midnight, use the next date.")
        tracks.require(row, f"{what} is of track", row["track"])
