"""The independent check of an area's live share."""

from collections.abc import Sequence

from railstitch.area.railway.shares import Checked, checked_legs
from railstitch.model.area import Area
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement


class Checker:
    """Most events leave most areas' plans as they were, and the same plan gets the same verdict."""

    def __init__(self) -> None:
        self._last: tuple[object, Checked] | None = None

    def check(
        self, area: Area, terms: Sequence[LegTerms], movements: Sequence[Movement]
    ) -> Checked:
        last = self._last
        if last is None or last[0] != (area, terms, movements):
            last = self._last = (area, terms, movements), checked_legs(area, terms, movements)
        return last[1]
