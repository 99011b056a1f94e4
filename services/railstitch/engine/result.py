"""How solving a problem ends."""

from dataclasses import dataclass
from typing import Literal

from railstitch.engine.problem import Schedule


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    """Trains that cannot all be scheduled, and where."""

    kind: Literal["deadlock", "closure", "window"]
    trains: tuple[int, ...]
    resources: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """`optimal` and `infeasible` are proven."""
    schedule: Schedule | None = None
    cost: int | None = None
    bound: int | None = None
    """No schedule costs less."""
    seconds: float
    first_seconds: float | None = None
    moves: int = 0
    conflicts: int = 0
    """How many choices of who gives way the exact solver had to put in its models."""
    obstacle: Obstacle | None = None
    """Without a schedule: the proof that there is none, or where the search was stuck."""
