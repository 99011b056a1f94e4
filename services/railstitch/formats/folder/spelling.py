"""The model's values as the cells and settings of a corridor folder."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from railstitch.formats import cells
from railstitch.formats.folder.schema import File
from railstitch.formats.quantities import KMH, SPEEDS, Unit, tidy
from railstitch.formats.rows import Column
from railstitch.formats.settings import Setting, write_settings
from railstitch.formats.sheets import Value, write_table
from railstitch.formats.times import table_text
from railstitch.model.area import Area
from railstitch.model.corridor import Chart
from railstitch.model.units import CENTS, MINUTE, Units

Fields = Mapping[str, Any]
"""One row in the model's units, by column name. What is None or absent stays blank."""


def format_needed(file: File, rows: Sequence[Fields]) -> int:
    """The earliest version that can hold these rows."""
    return max(file.since if rows else 1, *(column.since for column in _shown(file, rows)))


def write_rows(folder: Path, file: File, rows: Sequence[Fields], owner: Area | Chart) -> None:
    columns: dict[str, Sequence[Value]] = {}
    for column in _shown(file, rows):
        values = [row.get(column.name) for row in rows]
        if column.units:
            unit, amounts = _in_tidiest_unit(values, column.units, owner.units)
            columns[f"{column.name}_{unit.suffix}"] = amounts
        else:
            columns[column.name] = [_cell(each, column, owner.time_zone) for each in values]
    write_table(folder / file.name, list(columns), zip(*columns.values(), strict=True))


def write_keys(folder: Path, file: File, fields: Fields, version: int) -> None:
    settings = {
        key.name: _setting(fields[key.name], key, fields["time_zone"])
        for key in file.columns
        if fields.get(key.name) is not None
    }
    write_settings(folder / file.name, version, settings)


def _shown(file: File, rows: Sequence[Fields]) -> Iterable[Column]:
    """A later column is left out unless it is used, for earlier releases would refuse it."""
    return (
        column
        for column in file.columns
        if column.since == 1 or any(row.get(column.name) is not None for row in rows)
    )


def _in_tidiest_unit(
    amounts: Sequence[float | None], units: Sequence[Unit], system: Units
) -> tuple[Unit, list[Decimal | None]]:
    """A round speed in km/h has no end in mph, so km/h is open to either system."""
    written = (
        (unit, [None if each is None else _tidy(each, unit) for each in amounts])
        for unit in units
        if unit.system is system or unit is KMH
    )
    return min(written, key=lambda pair: sum(len(str(each)) for each in pair[1]))


def _tidy(amount: float, unit: Unit) -> Decimal:
    return tidy(float(amount) if unit in SPEEDS else amount, unit.size)


def _setting(value: Any, key: Column, time_zone: str) -> Setting:
    if key.many:
        return _in_order(value)
    return value if isinstance(value, bool) else _single(value, key, time_zone)


def _cell(value: Any, column: Column, time_zone: str) -> Value:
    if value is None:
        return None
    if not column.many:
        return _single(value, column, time_zone)
    items = (_single(each, column, time_zone) for each in _in_order(value))
    return cells.LIST_MARK.join(each if isinstance(each, str) else f"{each:f}" for each in items)


def _in_order(values: Iterable[Any]) -> Sequence[Any]:
    return values if isinstance(values, tuple) else sorted(values)


def _single(value: Any, column: Column, time_zone: str) -> str | Decimal:
    if column.read is cells.time:
        return table_text(value, time_zone)
    if column.read is cells.yes_or_no:
        return "yes" if value else "no"
    if column.read is cells.minutes:
        return tidy(value, MINUTE)
    if column.read in (cells.factor, cells.tons):
        return tidy(float(value), 1)
    return tidy(value, CENTS) if column.read is cells.money else str(value)
