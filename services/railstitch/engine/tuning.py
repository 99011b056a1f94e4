"""The search's settings. One set serves every problem; `benchmarks/` measures it."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """Times are in seconds, and are the means of exponential draws. Shares are of moves."""

    most_trains: int = 4
    """A move routes from one to so many trains again."""
    look_back: float = 1500
    """From how long before the chosen moment."""
    look_ahead: float = 3000
    """Until how long after it, for trains that rejoin their old paths."""
    whole_path_share: float = 0.05
    rejoin_share: float = 0.5
    retime_share: float = 0.5
    """The other trains close up before the cut ones are routed."""
    tolerance: float = 400
    """By how much a gap may be too short."""
    push_weight: float = 1.5
    """A push is charged at up to this many times the delay that it causes."""
    slack_weight: float = 0.2
    """The share of that which is charged while the pushed train has time to spare."""
    dither_share: float = 0.2
    dither: float = 60
    """Noise on each choice of track, as delay, so that slower tracks are tried too."""
    waiter_first_share: float = 0.5
    """The train that waited is routed first; otherwise the order is random."""
    neighbour_share: float = 0.2
    """The moment is any at all, not a wait."""
    costly_share: float = 0.5
    """The first train is the most delayed of a few."""
    heat: float = 0.15
    """Annealing starts at this share of the mean delay cost of a train, and cools to 0."""
