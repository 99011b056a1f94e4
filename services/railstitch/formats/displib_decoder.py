"""The quick way to read a DISPLIB problem that has nothing wrong or unusual about it.

Whatever this turns down goes to `displib.parse_displib`, which has the last word and says why.
"""

from collections.abc import Sequence
from typing import Annotated, Literal

import msgspec

from railstitch.formats.documents import LARGEST_NUMBER
from railstitch.model.displib import Displib, DisplibOperation

_Whole = Annotated[int, msgspec.Meta(ge=0, le=LARGEST_NUMBER)]
_Signed = Annotated[int, msgspec.Meta(ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]


class _Shape(msgspec.Struct, forbid_unknown_fields=True):
    pass


class _Use(_Shape):
    resource: str
    release_time: _Whole = 0


class _Operation(_Shape):
    successors: tuple[int, ...]
    min_duration: _Whole = 0
    start_lb: _Whole = 0
    start_ub: _Whole | None = None
    resources: tuple[_Use, ...] = ()


class _Term(_Shape):
    type: Literal["op_delay"]
    train: _Whole
    operation: _Whole
    threshold: _Signed = 0
    coeff: _Whole = 0
    increment: _Whole = 0


class _Problem(_Shape):
    trains: tuple[tuple[_Operation, ...], ...]
    objective: tuple[_Term, ...]


def decode_if_sound(text: str) -> Displib | None:
    try:
        decoded = msgspec.json.decode(text, type=_Problem)
    except (msgspec.DecodeError, RecursionError):
        return None
    problem = msgspec.convert(decoded, Displib, from_attributes=True)
    terms_fit = all(
        term.train < len(problem.trains) and term.operation < len(problem.trains[term.train])
        for term in problem.objective
    )
    return problem if terms_fit and all(map(_runs_from_entry_to_exit, problem.trains)) else None


def _runs_from_entry_to_exit(train: Sequence[DisplibOperation]) -> bool:
    steps = [(index, later) for index, each in enumerate(train) for later in each.successors]
    return (
        bool(train)
        and all(index < later for index, later in steps)
        and len(set(steps)) == len(steps)
        and {index for index, _ in steps} == set(range(len(train) - 1))
        and {later for _, later in steps} == set(range(1, len(train)))
    )
