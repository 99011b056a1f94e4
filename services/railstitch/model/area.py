"""An area, and the rules of running in it that planner and check must read alike."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from railstitch.model.layout import (
    Closure,
    Direction,
    Node,
    Permission,
    SlowOrder,
    Track,
    TrackKind,
)
from railstitch.model.rulebook import Clearance, Rulebook
from railstitch.model.signalling import Signalling
from railstitch.model.timetable import Formation
from railstitch.model.trains import Leg, TrainClass
from railstitch.model.units import CENTS, HOUR, Units

CLOSURE_NOTICE = HOUR
"""A train cannot be asked to be off the tracks it stands on sooner than this after the start."""

DEFAULT_DELAY_COST = 100 * CENTS
"""What a desk planning alone charges for an hour's delay to a class that it does not rank."""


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
    slow_orders: tuple[SlowOrder, ...] = ()
    rules: Rulebook = field(default_factory=Rulebook)
    signalling: Signalling = field(default_factory=Signalling)
    formations: tuple[Formation, ...] = ()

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
        if track.one_way not in (None, leg.direction) or self.is_kept_out_of_siding(leg, track):
            return False
        rule = self._permission(leg, track)
        return rule is None or rule.allowed

    def is_kept_out_of_siding(self, leg: Leg, track: Track) -> bool:
        is_too_long = leg.length > track.length and not self.rules.long_trains_in_sidings
        return track.kind is TrackKind.SIDING and (leg.hazmat or is_too_long)

    def is_heavy(self, leg: Leg) -> bool:
        most = self.rules.heavy_tons_per_brake
        return most is not None and (leg.tons_per_brake or 0) > most

    def tracks_at(self, siding: Track) -> tuple[list[Track], list[Track]]:
        """Between the switches at a siding's ends: the way through it, and the tracks beside it."""
        own = {siding.id}
        start = self._switch_from(siding.start, Direction.REVERSE, own)
        end = self._switch_from(siding.end, Direction.FORWARD, own)
        between = self._beyond(start, Direction.FORWARD) & self._beyond(end, Direction.REVERSE)
        others = (self.tracks[each] for each in sorted(between - own))
        beside = [track for track in others if track.kind is not TrackKind.SIDING]
        return [self.tracks[each] for each in sorted(own)], beside

    def tail(self, leg: Leg) -> int:
        """How far behind its head a train keeps others away."""
        return leg.length if self.rules.clearance is Clearance.TAIL else 0

    def track_cost(self, leg: Leg, track: Track) -> int:
        """The charge for entering the track. The tracks it already stands on are free."""
        rule = self._permission(leg, track)
        return track.cost if rule is None or rule.cost is None else rule.cost

    def hourly_cost(self, leg: Leg, track: Track) -> int:
        rule = self._permission(leg, track)
        return 0 if rule is None else rule.hourly_cost

    def may_stop(self, leg: Leg, track: Track) -> bool:
        """A train may wait at the end of a waiting track, and be held at its next boundary.

        Where there are signals, only a signal or the end of the rails makes a waiting track.
        """
        node = track.far_end(leg.direction)
        if leg.leaves_by is not None and node in leg.destinations:
            return True
        if not self.signalling:
            return track.may_wait
        if signal := self.signalling.signal_after(track.id, leg.direction):
            return signal.may_wait
        return track.may_wait and not self.tracks_from(node, leg.direction)

    def platforms(self, leg: Leg, call: int) -> frozenset[str]:
        """The tracks of one of its calls that suit the train: for a stop, it must fit and wait."""
        tracks = leg.calls[call].tracks
        if leg.calls[call].stop is None:
            return tracks
        coming = leg.heading(leg.direction_after(call))
        return frozenset(
            track.id
            for track in map(self.tracks.__getitem__, tracks)
            if leg.length <= track.length and self.may_stop(coming, track)
        )

    def is_excused(self, leg: Leg, closure: Closure) -> bool:
        """A train caught on a track as it closes may clear it; the clash is reported."""
        return (
            leg.position is not None
            and closure.track in (leg.position.track, *leg.position.behind)
            and closure.start < self.start + CLOSURE_NOTICE
        )

    def _switch_from(self, node: str, direction: Direction, passed: set[str]) -> str:
        """The first node from here on where another track joins. Notes the tracks on the way."""
        while len(self.tracks_from(node, direction.opposite)) == 1:
            onward = self.tracks_from(node, direction)
            if len(onward) != 1 or onward[0].id in passed:
                break
            passed.add(onward[0].id)
            node = onward[0].far_end(direction)
        return node

    def _beyond(self, node: str, direction: Direction) -> set[str]:
        found: set[str] = set()
        unseen = [node]
        while unseen:
            for track in self.tracks_from(unseen.pop(), direction):
                if track.id not in found:
                    found.add(track.id)
                    unseen.append(track.far_end(direction))
        return found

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
