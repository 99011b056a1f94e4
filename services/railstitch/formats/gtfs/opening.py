"""Finding a feed's files in a zip or a folder, and reading the rows that matter."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from railstitch.formats.archives import open_archive
from railstitch.formats.gtfs.values import CELL
from railstitch.formats.mistakes import Mistakes, listed, refusal
from railstitch.formats.rows import Column, Row, Table
from railstitch.formats.scanning import scan_table
from railstitch.formats.sources import Source, path_of

STOP_TIMES = "stop_times.txt"
_NEEDED = ("agency.txt", "routes.txt", "stops.txt", "trips.txt", STOP_TIMES)
_OPTIONAL = ("calendar.txt", "calendar_dates.txt", "frequencies.txt")
_TABLES = (".csv", ".tsv", ".txt", ".xlsx")

Filter = Callable[[Sequence[str]], bool]
"""Judges a row by the text of its cells, in the order of the columns asked for."""


@dataclass(frozen=True)
class FeedFiles:
    path: Path
    sources: Mapping[str, Source]
    mistakes: Mistakes = field(default_factory=Mistakes)
    notices: list[str] = field(default_factory=list)
    """What was left out or assumed."""

    def table(self, name: str, columns: Sequence[Column], keep: Filter | None = None) -> Table:
        """A file that the feed lacks has no rows."""
        file = path_of(self.sources.get(name, self.path / name))
        return Table(file, tuple(self.rows(name, columns, keep)))

    def rows(self, name: str, columns: Sequence[Column], keep: Filter | None) -> Iterator[Row]:
        """Rows that are not kept are not judged, so a slip in a bus's row does no harm.

        The required columns must be listed first.
        """
        if name not in self.sources:
            return
        source = self.sources[name]
        required = [column.name for column in columns if column.required]
        optional = [column.name for column in columns if not column.required]
        file, readers = path_of(source), [_Reader(column) for column in columns]
        for number, texts in scan_table(source, required, optional):
            if keep is None or keep(texts):
                row = Row(file, number, self.mistakes)
                for reader, text in zip(readers, texts, strict=True):
                    reader.fill(row, text)
                yield row


class _Reader:
    """Reads one column, and each of its distinct texts only once."""

    def __init__(self, column: Column) -> None:
        self._column = column
        self._known: dict[str, object] = {} if column.required else {"": None}

    def fill(self, row: Row, text: str) -> None:
        name = self._column.name
        if text in self._known:
            row.values[name] = self._known[text]
            return
        row.fill(self._column, name, [CELL._replace(text=text)])
        if row[name] is not None:
            self._known[text] = row[name]


def is_feed_folder(path: Path) -> bool:
    return any(file.name.lower() == STOP_TIMES for file in _files_in(path))


@contextmanager
def open_feed(path: Path) -> Iterator[FeedFiles]:
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on some errors.
        files = {file.relative_to(path).as_posix(): file for file in _files_in(path)}
        yield _feed_among(files, path)
    else:
        with open_archive(path) as members:
            yield _feed_among(members, path)


def _files_in(folder: Path) -> list[Path]:
    return sorted([*folder.glob("*.*"), *folder.glob("*/*.*")])


def _feed_among(sources: Mapping[str, Source], path: Path) -> FeedFiles:
    """The feed at the top, or else the only one in a folder below."""
    names = {PurePosixPath(name): source for name, source in sources.items()}
    homes = [name.parent for name in names if name.name.lower() == STOP_TIMES]
    if len(homes) > 1 and PurePosixPath() not in homes:
        cause = f"this holds several feeds, in {listed(map(str, homes))}. Give one of them."
        raise refusal(path, cause)
    home = homes[0] if len(homes) == 1 else PurePosixPath()
    here = {name.name: source for name, source in names.items() if name.parent == home}
    found = {name.lower(): source for name, source in here.items()} | here
    for name, source in found.items():
        # A feed without its calendar_dates would run the trips that it cancels.
        wanted = f"{name.partition('.')[0]}.txt"
        if wanted in (*_NEEDED, *_OPTIONAL) and wanted not in found and name.endswith(_TABLES):
            raise refusal(path_of(source), f"this file would not be read. Save it as {wanted}.")
    if missing := [name for name in _NEEDED if name not in found]:
        raise refusal(path, f"a GTFS feed needs {listed(missing)}, which this does not have.")
    return FeedFiles(path, found)
