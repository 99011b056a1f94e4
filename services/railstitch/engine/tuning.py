"""The search's settings. One set serves every problem; `benchmarks/` measures it."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

_LEAST_SCALE = 0.1


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """Times are in seconds, and are the means of exponential draws. Shares are of moves."""

    most_trains: int = 3
    """A move routes from one to so many trains again."""
    look_back: float = 1600
    """From how long before the chosen moment."""
    look_ahead: float = 5000
    """Until how long after it, for trains that rejoin their old paths."""
    whole_path_share: float = 0.15
    rejoin_share: float = 0.35
    retime_share: float = 0.25
    """The other trains close up before the cut ones are routed."""
    tolerance: float = 1200
    """By how much a gap may be too short."""
    push_weight: float = 4.0
    """A push is charged at up to this many times the delay that it causes."""
    dither_share: float = 0.13
    dither: float = 60
    """Noise on each choice of track, as delay, so that slower tracks are tried too."""
    waiter_first_share: float = 0.5
    """The train that waited is routed first; otherwise the order is random."""
    neighbour_share: float = 0.35
    """The moment is any at all, not a wait."""
    costly_share: float = 0.4
    """The first train is drawn by its share of the delay."""
    partner_share: float = 0.5
    """A train that is linked to a picked one at its moment is picked too."""
    first_heat: float = 0.7
    """Annealing cools geometrically from this share of a delayed train's cost."""
    last_heat: float = 0.01
    """To this share of the mean over all trains."""
    short_journey: float = 1500
    """Where the median journey is shorter, as in a station, the times above shrink with it."""

    # For moves across areas only.
    width: int = 20
    """How many are being routed at once, to begin with."""
    trials_a_scout: float = 0.7
    """With so many settling for each of those, the areas try no inside moves."""
    costly_area_share: float = 0.85
    """The area that suggests the move is drawn by its share of the delay."""
    most_rounds: int = 30
    """For how long one's boundary times may go on changing."""
    deference: float = 0.3
    """A settled move waits for one that looks like gaining so many temperatures more."""
    ways: int = 8
    """The most ways out that an area offers the next."""
    margin: float = 20_000
    """How much more delay than the best way's another may have."""
    loyalty: float = 0
    """Each operation that the agreed plan does not have is charged as so much delay."""
    neutral_share: float = 1.0
    """Of the changes that leave the cost as it is, so many are kept."""
    mendings: int = 2
    """How often an area tries to route a train round a deadlock before it gives up a change."""
    mend_span: float = 2000
    """From how long before the deadlock, and until how long after."""
    inside_moves: float = 1.5
    """How many moves an area tries by itself for each of its suggestions that is taken up."""

    def for_journeys_of(self, seconds: float) -> Self:
        if seconds >= self.short_journey:
            return self
        scale = max(_LEAST_SCALE, seconds / self.short_journey)
        return replace(
            self,
            look_back=scale * self.look_back,
            look_ahead=scale * self.look_ahead,
            tolerance=scale * self.tolerance,
            dither=scale * self.dither,
        )

    def temperature(self, delay_cost: float, delayed: float, trains: int, done: float) -> float:
        """`delayed` of the trains bear the delay cost. `done` is the share of the run gone by."""
        first, last = self.first_heat / delayed, self.last_heat / trains
        return delay_cost * first * math.pow(last / first, done)


def trains_bearing(delays: NDArray[np.float64]) -> float:
    """How many trains bear the delay, in effect: one with little of it counts for little."""
    return float(delays.sum() ** 2 / (delays @ delays)) if delays.any() else 1.0


ACROSS_AREAS = Tuning(
    loyalty=0.5, neutral_share=0.3, whole_path_share=0.3, costly_share=0.6, short_journey=0
)
"""An area sees only a part of each journey, so its times do not shrink."""
