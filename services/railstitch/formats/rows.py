"""Columns as a format declares them, and rows as they were read."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any

from railstitch.formats.cells import Cell
from railstitch.formats.mistakes import Misread, Mistakes, quoted, suggestion
from railstitch.formats.quantities import Unit


@dataclass(frozen=True)
class Column:
    """A column of a table, or a key of a settings file."""

    name: str
    read: Callable[[Cell], object]
    _: KW_ONLY
    required: bool = False
    many: bool = False
    """It holds a list, and reads as a tuple."""
    units: tuple[Unit, ...] = ()
    """Its heading is its name and one of these, as in `length_km`."""
    since: int = 1
    """The version of the format that brought it."""

    def headings(self) -> dict[str, Unit | None]:
        if not self.units:
            return {self.name: None}
        return {f"{self.name}_{unit.suffix}": unit for unit in self.units}


@dataclass
class Row:
    """Values by column name. One that is blank or could not be read is None."""

    file: Path
    number: int | None
    mistakes: Mistakes
    sound: bool = True
    """Nothing has been found wrong with it."""
    values: dict[str, Any] = field(default_factory=dict)
    lines: dict[str, int | None] = field(default_factory=dict)
    """For a settings file, where each key stands."""

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)

    def get(self, column: str, default: Any) -> Any:
        return default if self[column] is None else self[column]

    def at(self, key: str) -> "Row":
        """The same settings, whose mistakes are put on that key's line."""
        return replace(self, number=self.lines.get(key))

    def refuse(self, cause: str) -> None:
        self.sound = False
        self.mistakes.add(self.file, cause, self.number)

    def fill(self, column: Column, heading: str, cells: Iterable[Cell]) -> None:
        """Read a column's value from its one cell, or from the items of its list."""
        try:
            values = tuple(column.read(cell) for cell in cells if cell.text)
        except Misread as error:
            self.refuse(f"{heading} {error}")
            return
        if values:
            self.values[column.name] = values if column.many else values[0]
        elif column.required:
            self.refuse(f"{heading} is empty. Fill it in.")


@dataclass(frozen=True)
class Table:
    file: Path
    rows: tuple[Row, ...] = ()
    legible: bool = True
    """False if the file, or a column that it must have, could not be read at all."""

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    @property
    def sound(self) -> bool:
        return self.legible and all(row.sound for row in self.rows)

    def names(self, column: str) -> "Names":
        """What other tables may refer to. A faulty row still counts, so it is blamed only once."""
        known = dict.fromkeys(row[column] for row in self if row[column] is not None)
        return Names(self.file.name, known if self.legible else None)

    def refuse_repeats(
        self, what: str, *columns: str, remedy: str = "Keep one of the two."
    ) -> None:
        """No two rows may agree in all these columns. `what` has `{}` for the first column."""
        first: dict[tuple[object, ...], Row] = {}
        for row in self:
            key = tuple(row[column] for column in columns)
            if key[0] is not None and (earlier := first.setdefault(key, row)) is not row:
                subject = what.format(quoted(row[columns[0]]))
                row.refuse(f"{subject} is already in row {earlier.number}. {remedy}")


@dataclass(frozen=True)
class Names:
    """The names that one file gives out."""

    source: str
    known: dict[str, None] | None
    """In the file's order. None if it could not be read, and then every name passes."""

    def require(self, row: Row, phrase: str, name: str | None) -> None:
        if name is not None and self.known is not None and name not in self.known:
            advice = suggestion(name, self.known) or " Add it there."
            row.refuse(f"{phrase} {quoted(name)}, which {self.source} does not have.{advice}")
