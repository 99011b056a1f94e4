"""Arrays of records, declared as classes so that their fields have names, types and comments."""

from typing import Annotated, Any, Protocol, TypeVar, get_type_hints

import numpy as np

Index = Annotated[int, np.int32]

Row = TypeVar("Row")
Row_co = TypeVar("Row_co", covariant=True)

_STORED_AS: dict[Any, Any] = {int: np.int64, Index: np.int32, float: np.float64, bool: np.bool_}


class Rows(Protocol[Row_co]):
    """An array as compiled code sees it. Python reads it by column: see `columns`."""

    def __getitem__(self, index: int, /) -> Row_co: ...

    def __len__(self) -> int: ...


class Indices(Rows[int], Protocol):
    def __setitem__(self, index: int, value: int, /) -> None: ...


def layout(kind: type) -> np.dtype[Any]:
    hints = get_type_hints(kind, include_extras=True)
    return np.dtype([(name, _STORED_AS[hint]) for name, hint in hints.items()], align=True)


def rows(kind: type[Row], count: int) -> Rows[Row]:
    """`count` records with the fields of `kind`, all zero."""
    return np.zeros(count, layout(kind))


def indices(count: int) -> Indices:
    return np.zeros(count, np.int32)


def columns(table: Rows[Any]) -> Any:
    """The same array, to be indexed by field name."""
    return table


def fill(table: Rows[Any], **values: Any) -> None:
    for name, value in values.items():
        columns(table)[name] = value
