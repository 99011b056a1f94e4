"""A dispatching problem in the terms of DISPLIB, the public benchmark format."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class ResourceUse:
    resource: str
    release_time: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class DisplibOperation:
    min_duration: int
    successors: tuple[int, ...]
    start_lb: int = 0
    start_ub: int | None = None
    resources: tuple[ResourceUse, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class DelayTerm:
    """Costs `coeff * (start - threshold) + increment` from the threshold on."""

    train: int
    operation: int
    threshold: int = 0
    coeff: int = 0
    increment: int = 0


@dataclass(frozen=True, kw_only=True)
class Displib:
    """A train's first operation is its entry, and its last is its exit, which never ends."""

    trains: tuple[tuple[DisplibOperation, ...], ...]
    objective: tuple[DelayTerm, ...]
