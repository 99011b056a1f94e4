"""The rules that DISPLIB cannot hold, in dispatchers' words.

It has no longest duration, so it cannot forbid a wait. And no cost of it falls as time goes on.
"""

from enum import Enum, auto


class Loss(Enum):
    NO_STOPPING = auto()
    TIME_LOST_IN_STOPPING = auto()
    FORMATION = auto()
    EARLINESS = auto()
    HOURLY_TRACK_COST = auto()
    DIFFERENT_HORIZONS = auto()


WORDS = {
    Loss.NO_STOPPING: (
        "Running on where a train may not stop: over switches and other tracks without waiting, "
        "from block to block, past no-wait signals, or until its tail is over a boundary",
        "a train takes all the track up to its next waiting place as it moves off, so others are "
        "kept away for longer",
    ),
    Loss.TIME_LOST_IN_STOPPING: (
        "The time lost in braking for a hold and starting again",
        "a hold loses none; a booked stop still does",
    ),
    Loss.FORMATION: (
        "The exact moment when a train of a turn, a coupling or a split may follow another",
        "it waits at its last waiting place until the other has arrived or is clear",
    ),
    Loss.EARLINESS: (
        "The cost of arriving before the want time, where it would pay to wait instead",
        "arriving early costs no more than waiting for the want time would",
    ),
    Loss.HOURLY_TRACK_COST: (
        "The hourly cost of a track, such as the unpreferred main, for a train that stands on it "
        "or is on it at the horizon",
        "a hold there does not pay it, and running there may pay it beyond the horizon",
    ),
    Loss.DIFFERENT_HORIZONS: (
        "The cost of standing, on a journey through areas with different horizons",
        "standing is free from the earliest of those horizons",
    ),
}
"""The rule, and what a file that is written without it does instead."""
