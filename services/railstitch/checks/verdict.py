"""What a check finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum


class FaultKind(StrEnum):
    """The rule that is broken."""

    MALFORMED = "malformed"
    ROUTE = "route"
    PERMISSION = "permission"
    TIMING = "timing"
    STOP = "stop"
    CONFLICT = "conflict"
    SEPARATION = "separation"
    CLOSURE = "closure"
    WORK = "work"
    DWELL = "dwell"
    BOUNDARY = "boundary"
    LINEUP = "lineup"
    SLOW_ORDER = "slow_order"
    HEAVY = "heavy"
    CREW = "crew"
    CALL = "call"
    PATH = "path"
    SAFETY_ZONE = "safety_zone"
    FORMATION = "formation"


@dataclass(frozen=True, kw_only=True)
class Fault:
    """One thing wrong with a plan. As a string it is a sentence for a dispatcher."""

    kind: FaultKind
    text: str
    trains: tuple[str, ...] = ()
    areas: tuple[str, ...] = ()
    places: tuple[str, ...] = ()
    """The ids of the tracks, nodes, boundaries or DISPLIB resources concerned."""
    time: int | None = None
    """When it begins."""

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Verdict:
    faults: tuple[Fault, ...]
    notices: tuple[Fault, ...]
    """What the rules excuse. They do not fail the plan, but a dispatcher must know."""
    cost: float
    """A whole number for DISPLIB. Parts of a plan that are missing or malformed cost nothing."""
    delays: Mapping[str, int] = field(default_factory=dict)
    """For a railway: the seconds by which each train ends later than it could running alone."""

    @property
    def ok(self) -> bool:
        return not self.faults


class UnsafePlanError(RuntimeError):
    """A plan failed the independent check, so it is not given out."""


def refuse_unsafe(faults: Sequence[object], *heading: str) -> None:
    """Raises UnsafePlanError, with a line for each fault, if there are any."""
    if faults:
        raise UnsafePlanError("\n".join(map(str, (*heading, *faults))))


def in_time_order(faults: list[Fault]) -> tuple[Fault, ...]:
    """Faults of the plan as a whole come first."""
    return tuple(sorted(faults, key=lambda fault: (fault.time is not None, fault.time or 0)))
