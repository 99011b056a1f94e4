"""Ids for things that are derived from others."""

from collections import Counter
from collections.abc import Iterable

_LONGEST_STEM = 180
"""Leaves room for a number in the longest name that a table takes."""


class Ids:
    """Gives out no id twice, nor two that differ only in their capitals."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = {id.casefold() for id in taken}
        self._tried: Counter[str] = Counter()

    def new(self, wish: str) -> str:
        id = stem = wish[:_LONGEST_STEM].strip()
        while id.casefold() in self._taken:
            self._tried[stem] += 1
            id = f"{stem}~{self._tried[stem] + 1}"
        self._taken.add(id.casefold())
        return id
