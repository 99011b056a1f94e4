"""How fast a train's head moves, which planner and check must read alike."""

import math
from typing import NamedTuple

from railstitch.model.layout import Direction, Track, TrackKind
from railstitch.model.trains import Leg
from railstitch.model.units import HOUR, KILOMETRE

_ROUNDING_ERROR = 1e-6


def top_speed(leg: Leg, track: Track) -> float:
    """The lower of the train's own speed and what the track allows it."""
    speed = track.speed if leg.direction is Direction.FORWARD else track.reverse_speed
    if track.kind is TrackKind.MAIN:
        speed *= leg.speed_factor
    return speed if leg.max_speed is None else min(speed, leg.max_speed)


def run_time(
    leg: Leg, track: Track, distance: int | None = None, limit: float | None = None
) -> int:
    """Seconds, rounded up, to cover a track or a distance along it, at no more than `limit`."""
    speed = top_speed(leg, track) if limit is None else min(limit, top_speed(leg, track))
    length = track.length if distance is None else distance
    return math.ceil(length * HOUR / (speed * KILOMETRE) - _ROUNDING_ERROR)


class Running(NamedTuple):
    """The head's progress in one passage. Times and distances count from where that begins."""

    leg: Leg
    track: Track
    distance: int
    limit: float | None = None
    starts: bool = False
    """From a stand."""
    brakes: bool = False
    """To a stand at the far end."""

    @property
    def duration(self) -> int:
        return self.time_to(self.distance)

    def time_to(self, distance: int) -> int:
        """By when it has gone so far. Starting is lost at once, and braking evenly on the way."""
        if distance <= 0:
            return 0
        lost = self.leg.starting if self.starts else 0
        if not (self.brakes and self.leg.braking):
            return lost + self.soonest(distance)
        whole = self.soonest(self.distance) + self.leg.braking
        return lost - (-whole * distance // self.distance)

    def soonest(self, distance: int) -> int:
        """It cannot have gone so far before this, wherever it really loses its time."""
        return run_time(self.leg, self.track, max(0, distance), self.limit)
