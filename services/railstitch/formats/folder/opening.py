"""Finding the files of a folder."""

import difflib
import os
from pathlib import Path

from railstitch.formats.folder.schema import FORMAT, File
from railstitch.formats.mistakes import Mistakes, refusal
from railstitch.formats.rows import Row, Table
from railstitch.formats.settings import read_settings
from railstitch.formats.tables import has_columns, read_table

_LIKENESS = 0.85
"""Of a file's name to a table's, above which it is taken for a slip."""

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods")


def open_settings(folder: Path, file: File, mistakes: Mistakes) -> Row:
    """Raises InputError if there is no point in reading the rest of the folder."""
    if not os.path.isdir(folder):  # noqa: PTH112 - Path.is_dir raises on some errors.
        raise refusal(folder, f"there is no such folder. Expected one that holds {file.name}.")
    return read_settings(folder / file.name, file.columns, FORMAT, mistakes)


def open_table(folder: Path, file: File, mistakes: Mistakes, time_zone: str = "UTC") -> Table:
    path = folder / file.name
    if os.path.lexists(path):
        return read_table(path, file.columns, mistakes, time_zone)
    # A plan that overlooked `closure.csv` would send trains into the maintenance window.
    if (misnamed := _lookalike(path)) is not None:
        mistakes.add(misnamed, f"this file would not be read. Save it as CSV, named {file.name}.")
    elif not file.optional:
        mistakes.add(path, "there is no such file. Every area needs one.")
    return Table(path, legible=file.optional and misnamed is None)


def open_area_table(folder: Path, file: File, settings: Row) -> Table:
    """A folder of an earlier format may keep a file of its own under the name of a later table."""
    path, version = folder / file.name, settings["format"]
    if version < file.since:
        if not (has_table(folder, file) and read_table(path, file.columns, Mistakes()).rows):
            return Table(path)
        settings.mistakes.add(
            path,
            f"this table is not part of format {version}, so an earlier Railstitch would plan "
            f"without it. Set format = {file.since} in {settings.file.name}.",
        )
    return open_table(folder, file, settings.mistakes, settings.get("time_zone", "UTC"))


def has_table(folder: Path, file: File) -> bool:
    """Whether a file of that name is there, and has every column that the table needs."""
    path = folder / file.name
    return os.path.lexists(path) and has_columns(path, file.columns)


def _lookalike(path: Path) -> Path | None:
    tables = (each for each in path.parent.glob("*") if each.suffix.lower() in _TABLE_SUFFIXES)
    by_stem = {each.name.partition(".")[0].strip().lower(): each for each in sorted(tables)}
    nearest = difflib.get_close_matches(path.stem, by_stem, n=1, cutoff=_LIKENESS)
    return by_stem[nearest[0]] if nearest else None
