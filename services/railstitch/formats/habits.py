"""What a folder's settings file declares about the way its files were saved."""

from typing import NamedTuple

from railstitch.formats.dates import DateOrder, Dating
from railstitch.formats.rows import Row

ENCODING = "encoding"
DATE_ORDER = "date_order"


class Habits(NamedTuple):
    encoding: str | None = None
    """The codec for a file that is not Unicode."""
    date_order: DateOrder | None = None
    settings: str | None = None
    """The name of the file where these can be declared, if there is one."""

    @property
    def dating(self) -> Dating:
        orders = DateOrder if self.date_order is None else (self.date_order,)
        return Dating(frozenset(orders), self.date_order is not None, self.settings)

    @classmethod
    def of(cls, settings: Row) -> "Habits":
        return cls(settings[ENCODING], settings[DATE_ORDER], settings.file.name)
