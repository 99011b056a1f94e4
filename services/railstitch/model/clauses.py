"""What the master over crossings and an area tell each other. None of it gives away a layout.

An area numbers its **points**. Its gates come first: twice the leg's number, plus 1 for its exit.
Its meters follow, and `ZERO` is the point whose value is always 0.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

ZERO = -1


@dataclass(frozen=True)
class Gap:
    """The later point's value is at least `least` above the earlier one's."""

    earlier: int
    later: int
    least: int


@dataclass(frozen=True)
class Before:
    """One gate is passed before another, if only by its order within the second."""

    earlier: int
    later: int


@dataclass(frozen=True)
class OnTrack:
    gate: int
    track: str


Condition = Gap | Before | OnTrack


@dataclass(frozen=True)
class Clause:
    """A cut that always holds: every plan of the area meets at least one of the conditions."""

    legs: tuple[int, ...]
    """They alone make it so."""
    conditions: tuple[Condition, ...]


class Price(NamedTuple):
    """Nothing below the threshold. From there on, the step and the rate for each unit more."""

    threshold: int
    rate: int
    step: int


@dataclass(frozen=True)
class Meter:
    """A point that the area is paid by: a time that has a cost, or a leg's track charges.

    It may read more than is true, but never less. So it is only ever the later point of a gap.
    """

    leg: int
    prices: tuple[Price, ...]
    most: int | None = None
    """None for a time, which only the horizon limits."""

    @property
    def free(self) -> int:
        """The highest reading that costs nothing."""
        return min(price.threshold - bool(price.step) for price in self.prices)

    def cost(self, reading: int) -> int:
        return sum(
            price.step + price.rate * (reading - price.threshold)
            for price in self.prices
            if reading >= price.threshold
        )


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """What the master starts from."""

    meters: tuple[Meter, ...]
    clauses: tuple[Clause, ...]
    """What each leg needs even with the area to itself."""
    first_time: int
    """No leg starts sooner."""
    last_fixed_time: int
    reach: int
    """If the corridor has a plan, a cheapest one ends within the sum of all areas' reach after the
    last fixed time of any."""


@dataclass(frozen=True)
class Offer:
    """One area's side of a solution of the master."""

    values: Mapping[int, int]
    """By point."""
    tracks: Mapping[int, str]
    """By gate, like the orders."""
    orders: Mapping[int, int]
    """Among all the corridor's crossings in the same second, from 0."""

    def instant(self, gate: int) -> tuple[int, int]:
        return self.values[gate], self.orders[gate]

    def meets(self, condition: Condition) -> bool:
        match condition:
            case Gap(earlier, later, least):
                return self.values[later] - self.values[earlier] >= least
            case Before(earlier, later):
                return self.instant(earlier) < self.instant(later)
            case OnTrack(gate, track):
                return self.tracks[gate] == track


@dataclass(frozen=True)
class Review:
    """An area's answer to an offer. With no clause and not kept, its time ran out."""

    clauses: tuple[Clause, ...] = ()
    """The offer breaks each of them."""
    is_kept: bool = False
