"""Finding the files of a folder."""

import difflib
import os
import re
from collections.abc import Iterable
from pathlib import Path

from railstitch.formats.folder.schema import FORMAT, File
from railstitch.formats.habits import Habits
from railstitch.formats.mistakes import Mistakes, refusal
from railstitch.formats.rows import Row, Table
from railstitch.formats.settings import read_settings
from railstitch.formats.sources import refusing_unreadable
from railstitch.formats.tables import WORKBOOK_SUFFIX, has_columns, has_most_columns, read_table

_LIKENESS = 0.85
"""Of a file's name to a table's, above which it is taken for a slip."""

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".gz", ".xls", ".xlsx", ".xlsm", ".ods", ".numbers")
_SETTINGS_SUFFIXES = (".toml", ".txt", ".tml")
_ADDED_BY_PROGRAMS = re.compile(r"(\.| - | ?\(\d+\)).*", re.DOTALL)
"""As in `closures (1).csv`, `closures - Sheet1.csv` and `closures.csv.txt`."""


def open_settings(folder: Path, file: File, mistakes: Mistakes) -> Row:
    """Raises InputError if there is no point in reading the rest of the folder."""
    if not os.path.isdir(folder):  # noqa: PTH112 - Path.is_dir raises on some errors.
        raise refusal(folder, f"there is no such folder. Expected one that holds {file.name}.")
    path = folder / file.name
    if not os.path.lexists(path) and (misnamed := _lookalike(path, _SETTINGS_SUFFIXES)):
        raise refusal(misnamed, f"this file would not be read. Name it {file.name}.")
    return read_settings(path, file.columns, FORMAT, mistakes)


def open_table(
    folder: Path,
    file: File,
    mistakes: Mistakes,
    time_zone: str = "UTC",
    habits: Habits | None = None,
) -> Table:
    """The table from its CSV file or its workbook. Where both are there, they must agree."""
    if not (paths := table_files(folder, file)):
        return _absent(folder / file.name, file, mistakes)
    table = read_table(paths[0], file.columns, mistakes, time_zone, habits)
    for other in paths[1:]:
        if has_most_columns(other, file.columns):
            twin = read_table(other, file.columns, mistakes, time_zone, habits)
            if table.sound and twin.sound and _values(table) != _values(twin):
                cause = f"{table.file.name} is here too, and says something else."
                mistakes.add(other, f"{cause} Keep the one that is right.")
    return table


def open_area_table(folder: Path, file: File, settings: Row) -> Table:
    """A folder of an earlier format may keep a file of its own under the name of a later table."""
    version, habits = settings["format"], Habits.of(settings)
    if version < file.since:
        ours = (path for path in table_files(folder, file) if has_columns(path, file.columns))
        tables = (read_table(path, file.columns, Mistakes(), habits=habits) for path in ours)
        filled = next((table for table in tables if table.rows or not table.legible), None)
        if filled is None:
            return Table(folder / file.name)
        settings.mistakes.add(
            filled.file,
            f"this table is not part of format {version}, so an earlier Railstitch would plan "
            f"without it. Set format = {file.since} in {settings.file.name}.",
        )
    return open_table(folder, file, settings.mistakes, settings.get("time_zone", "UTC"), habits)


def has_table(folder: Path, file: File) -> bool:
    """Whether a file of that name is there, and has every column that the table needs."""
    return any(has_columns(path, file.columns) for path in table_files(folder, file))


def table_files(folder: Path, file: File) -> list[Path]:
    """The CSV file and then the workbook, in any case, for many systems ignore it."""
    names = (file.name, Path(file.name).stem + WORKBOOK_SUFFIX)
    present = _files_in(folder)
    return [path for name in names for path in present if path.name.lower() == name.lower()]


def _files_in(folder: Path) -> list[Path]:
    """Without hidden ones, and the marks that a spreadsheet leaves beside an open file."""
    with refusing_unreadable(folder):
        paths = sorted(folder.iterdir()) if os.path.isdir(folder) else []  # noqa: PTH112
    return [path for path in paths if not path.name.startswith((".", "~$"))]


def _absent(path: Path, file: File, mistakes: Mistakes) -> Table:
    # A plan that overlooked `closure.csv` would send trains into the maintenance window.
    if (misnamed := _lookalike(path, _TABLE_SUFFIXES)) is not None:
        names = f"{file.name} or {path.stem}{WORKBOOK_SUFFIX}"
        mistakes.add(misnamed, f"this file would not be read. Save it as {names}.")
    elif not file.optional:
        mistakes.add(path, "there is no such file, and it is needed. Add it.")
    return Table(path, legible=file.optional and misnamed is None)


def _values(table: Table) -> list[dict[str, object]]:
    return [row.values for row in table]


def _lookalike(path: Path, suffixes: Iterable[str]) -> Path | None:
    near = (each for each in _files_in(path.parent) if each.suffix.lower() in suffixes)
    by_stem = {_ADDED_BY_PROGRAMS.sub("", each.name).strip().lower(): each for each in near}
    stem = path.stem.lower()
    nearest = difflib.get_close_matches(stem, by_stem, n=1, cutoff=_LIKENESS)
    nearest = nearest or [each for each in by_stem if sorted(each) == sorted(stem)]
    return by_stem[nearest[0]] if nearest else None
