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
    return any(os.path.lexists(folder / STOP_TIMES) for folder in (path, *path.glob("*/")))


@contextmanager
def open_feed(path: Path) -> Iterator[FeedFiles]:
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on some errors.
        files = sorted([*path.glob("*.txt"), *path.glob("*/*.txt")])
        yield _feed_among({file.relative_to(path).as_posix(): file for file in files}, path)
    else:
        with open_archive(path) as members:
            yield _feed_among(members, path)


def _feed_among(sources: Mapping[str, Source], path: Path) -> FeedFiles:
    """The feed at the top, or else the only one in a folder below."""
    names = {PurePosixPath(name): source for name, source in sources.items()}
    homes = [name.parent for name in names if name.name == STOP_TIMES]
    if len(homes) > 1 and PurePosixPath() not in homes:
        cause = f"this holds several feeds, in {listed(map(str, homes))}. Give one of them."
        raise refusal(path, cause)
    home = homes[0] if len(homes) == 1 else PurePosixPath()
    found = {name.name: source for name, source in names.items() if name.parent == home}
    if missing := [name for name in _NEEDED if name not in found]:
        raise refusal(path, f"a GTFS feed needs {listed(missing)}, which this does not have.")
    return FeedFiles(path, found)
