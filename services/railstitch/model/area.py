"""An area, and the rules of running in it that planner and check must read alike."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from railstitch.model.layout import Closure, Direction, Node, Permission, Track
from railstitch.model.trains import Leg, TrainClass
from railstitch.model.units import CENTS, HOUR, KILOMETRE, Units

CLOSURE_NOTICE = HOUR
"""A train cannot be asked to be off the tracks it stands on sooner than this after the start."""

DEFAULT_DELAY_COST = 100 * CENTS
"""What a desk planning alone charges for an hour's delay to a class that it does not rank."""

_ROUNDING_ERROR = 1e-6


class AreaKind(StrEnum):
    TERRITORY = "territory"
    TERMINAL = "terminal"


@dataclass(frozen=True, kw_only=True)
class Area:
    """Everything that one desk knows."""

    id: str
    name: str
    kind: AreaKind
    time_zone: str
    units: Units
    start: int
    """The time of the trains' positions. Nothing moves in the area before it."""
    separation: int
    """From one train's tail leaving a track or node until the next one's head may enter."""
    nodes: Mapping[str, Node]
    tracks: Mapping[str, Track]
    legs: tuple[Leg, ...]
    classes: Mapping[str, TrainClass] = field(default_factory=dict)
    """The desk's own ranking, for planning alone. A corridor plan uses the corridor's."""
    permissions: tuple[Permission, ...] = ()
    closures: tuple[Closure, ...] = ()

    def tracks_from(self, node: str, direction: Direction) -> Sequence[Track]:
        """The tracks that lead on from a node, whoever may use them."""
        return self._leading_on.get((node, direction), ())

    def ranking(self, leg: Leg) -> TrainClass:
        """The train's class as this desk ranks it. One that it does not know comes last."""
        if leg.train_class in self.classes:
            return self.classes[leg.train_class]
        last = max((each.priority for each in self.classes.values()), default=0)
        return TrainClass(
            id=leg.train_class,
            name=leg.train_class,
            priority=last + 1,
            delay_cost=DEFAULT_DELAY_COST,
        )

    def allows(self, leg: Leg, track: Track) -> bool:
        """Whether the train may enter the track. The tracks it already stands on need no leave."""
        if track.one_way not in (None, leg.direction):
            return False
        rule = self._permission(leg, track)
        return rule is None or rule.allowed

    def track_cost(self, leg: Leg, track: Track) -> int:
        """The charge for entering the track. The tracks it already stands on are free."""
        rule = self._permission(leg, track)
        return track.cost if rule is None or rule.cost is None else rule.cost

    def may_stop(self, leg: Leg, track: Track) -> bool:
        """A train may wait at the end of a waiting track, and be held at its next boundary."""
        return track.may_wait or (
            leg.leaves_by is not None and track.far_end(leg.direction) in leg.destinations
        )

    def is_excused(self, leg: Leg, closure: Closure) -> bool:
        """A train caught on a track as it closes may clear it; the clash is reported."""
        return (
            leg.position is not None
            and closure.track in (leg.position.track, *leg.position.behind)
            and closure.start < self.start + CLOSURE_NOTICE
        )

    def _permission(self, leg: Leg, track: Track) -> Permission | None:
        matching = (
            rule
            for rule in self._permissions.get(track.id, ())
            if rule.train in (None, leg.train)
            and rule.train_class in (None, leg.train_class)
            and rule.direction in (None, leg.direction)
        )
        return max(matching, key=_precedence, default=None)

    @cached_property
    def _permissions(self) -> Mapping[str, list[Permission]]:
        by_track = defaultdict(list)
        for rule in self.permissions:
            by_track[rule.track].append(rule)
        return by_track

    @cached_property
    def _leading_on(self) -> Mapping[tuple[str, Direction], list[Track]]:
        leading = defaultdict(list)
        for track in self.tracks.values():
            for direction in Direction:
                leading[track.near_end(direction), direction].append(track)
        return leading


def _precedence(rule: Permission) -> tuple[bool, bool, bool]:
    return rule.train is not None, rule.train_class is not None, rule.direction is not None


def run_time(leg: Leg, track: Track, distance: int | None = None) -> int:
    """Seconds, rounded up, for the train's head to cover a track or a distance along it.

    A train runs at the lower of its own speed and that of the track under its head.
    """
    speed = track.speed if leg.direction is Direction.FORWARD else track.reverse_speed
    if leg.max_speed is not None:
        speed = min(speed, leg.max_speed)
    length = track.length if distance is None else distance
    return math.ceil(length * HOUR / (speed * KILOMETRE) - _ROUNDING_ERROR)
