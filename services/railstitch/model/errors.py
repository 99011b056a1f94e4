"""The error that every reader of users' input raises."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Mistake:
    """One thing wrong with an input: where, what, and how to mend it."""

    file: str
    cause: str
    row: int | None = None

    def __str__(self) -> str:
        where = self.file if self.row is None else f"{self.file}, row {self.row}"
        return f"{where}: {self.cause}"


class InputError(ValueError):
    """An input cannot be used. Holds every mistake that was found."""

    def __init__(self, mistakes: Iterable[Mistake]) -> None:
        self.mistakes = tuple(mistakes)
        super().__init__("\n".join(map(str, self.mistakes)))


class LimitError(InputError):
    """An input is sound, but asks for more than a stated limit allows."""
