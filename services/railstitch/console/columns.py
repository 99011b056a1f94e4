"""JSON as columns, which `static/columns.js` reads back: far shorter, and so quicker to open.

A column stands for a list of values. It is an object of one of these kinds:

    fields   objects with the same names: a column for each name
    places   short lists of one length, such as points: a column for each place
    lengths  other lists: a column of their lengths, and one of all their `items`
    steps    whole numbers, each less the one before
    picks    values that repeat: a column of indices into the `distinct` ones
    values   anything else, as it is
"""

from collections.abc import Mapping, Sequence
from itertools import chain, pairwise
from typing import Any

_LONGEST_TUPLE = 4
_LARGEST_STEPPED = 2**52
"""Beyond it, JavaScript's sums are not exact."""
_PLAIN_KINDS = {str, int, float, type(None)}
"""Not bool, since True and 1 would be taken for one value."""


def column_of(values: Sequence[Any]) -> Mapping[str, object]:
    kinds = set(map(type, values))
    if kinds == {dict} and all(value.keys() == values[0].keys() for value in values):
        return {"count": len(values), "fields": _fields(values)}
    if kinds and all(issubclass(kind, list | tuple) for kind in kinds):
        return _lists(values)
    if kinds == {int} and max(map(abs, values)) < _LARGEST_STEPPED:
        return _whole_numbers(values)
    if kinds <= _PLAIN_KINDS:
        return _plain(values)
    return {"values": values}


def _fields(records: Sequence[Mapping[str, object]]) -> Mapping[str, object]:
    return {name: column_of([record[name] for record in records]) for name in records[0]}


def _lists(lists: Sequence[Sequence[object]]) -> Mapping[str, object]:
    lengths = list(map(len, lists))
    if 1 < min(lengths) == max(lengths) <= _LONGEST_TUPLE < len(lists):
        return {"places": [column_of(place) for place in zip(*lists, strict=True)]}
    return {"lengths": column_of(lengths), "items": column_of(list(chain.from_iterable(lists)))}


def _whole_numbers(values: Sequence[int]) -> Mapping[str, object]:
    steps = [value - before for before, value in pairwise([0, *values])]
    is_shorter = sum(map(int.bit_length, steps)) < sum(map(int.bit_length, values))
    return {"steps": steps} if is_shorter else {"values": values}


def _plain(values: Sequence[object]) -> Mapping[str, object]:
    indices = {value: index for index, value in enumerate(dict.fromkeys(values))}
    if len(indices) == len(values):
        return {"values": values}
    return {"distinct": list(indices), "picks": column_of([indices[value] for value in values])}
