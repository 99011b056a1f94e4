"""What an area answers the orchestrator while they plan.

A gate is one end of one leg: twice the leg's number, plus 1 for its exit.
"""

from dataclasses import dataclass
from typing import NamedTuple

from railstitch.model.outcome import Cut
from railstitch.model.plan import Plan

_VEILED = "#"


def veiled_place(number: int) -> str:
    """What an area's cut has for its place, while the areas plan."""
    return f"{_VEILED}{number}"


def is_veiled(cut: Cut) -> bool:
    return cut.place.startswith(_VEILED) and len(cut.areas) == 1


class Lag(NamedTuple):
    """As the choices stand, the gate comes at least `ticks` after the source gate, or after time 0
    if that is -1. Of all such lags, this is the one that binds at the present times."""

    gate: int
    track: int
    time: int
    """When the area has the gate now."""
    source: int
    ticks: int


@dataclass(frozen=True)
class Stance:
    """An area's answer to boundary times: the lags of its plan at those times, or why not."""

    lags: tuple[Lag, ...] = ()
    cut: Cut | None = None
    legs: tuple[int, ...] = ()
    """Those that the cut is about, the one that comes too late first."""


@dataclass(frozen=True)
class Blockage:
    """Why a leg found no way through."""

    cut: Cut
    in_the_way: tuple[int, ...]


class Precedence(NamedTuple):
    """A train that stands in an area must be out before another can come in."""

    standing: int
    visitor: int


@dataclass(frozen=True)
class Proofs:
    """What holds for every plan of an area."""

    no_plan: Cut | None
    precedences: tuple[Precedence, ...]


class GateTime(NamedTuple):
    gate: int
    track: str
    time: int


@dataclass(frozen=True)
class Share:
    """An area's part of the final plan, checked, with its own view of its crossings."""

    plan: Plan
    cost: int
    gates: tuple[GateTime, ...]


class Shelved(NamedTuple):
    """A share that its area has checked, and keeps to itself until planning is over."""

    number: int
    cost: int
