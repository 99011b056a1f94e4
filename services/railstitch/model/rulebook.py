"""The rules that differ from one railway to the next."""

from dataclasses import dataclass
from enum import StrEnum

LONGEST_HORIZON = 100_000
"""In minutes, for a horizon that is given for one run."""


class Clearance(StrEnum):
    """The end of a train that must have left a track before the separation begins."""

    TAIL = "tail"
    HEAD = "head"


@dataclass(frozen=True, kw_only=True)
class Rulebook:
    clearance: Clearance = Clearance.TAIL
    """Under `HEAD` a train occupies only what is under its head. The separation is then above 0."""
    horizon: int | None = None
    """Of all that is charged by the second, only the seconds before this time cost anything."""
    long_trains_in_sidings: bool = True
    """Whether a train may enter a siding that is shorter than it."""
    heavy_tons_per_brake: float | None = None
    """A train with more tons for each operative brake is heavy."""
    heavy_keeps_main_against: frozenset[str] = frozenset()
    """A heavy train is never on a siding while a train of one of these classes is beside it."""
    relief_crew_cost: int | None = None
    """The price of running past a crew's limit. Without one, no train may."""
