"""The search's settings. One set serves every problem; `benchmarks/` measures it."""

import math
from dataclasses import dataclass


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
    first_heat: float = 0.7
    """Annealing cools geometrically from this share of a delayed train's cost."""
    last_heat: float = 0.01
    """To this share of the mean over all trains."""

    def temperature(self, delay_cost: float, delayed: float, trains: int, done: float) -> float:
        """`delayed` of the trains bear the delay cost. `done` is the share of the run gone by."""
        first, last = self.first_heat / delayed, self.last_heat / trains
        return delay_cost * first * math.pow(last / first, done)
