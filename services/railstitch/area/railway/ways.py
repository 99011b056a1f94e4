"""Every way that a train may take through an area, track by track, with its calls in order."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.errors import InputError, Mistake
from railstitch.model.layout import Direction, Track
from railstitch.model.timetable import Path
from railstitch.model.trains import Leg


class Spot(NamedTuple):
    """A train's head at a node, and all of its past that bears on where it may go."""

    node: str
    calls: int
    """How many it has made."""
    paths: frozenset[Path] | None
    """What is left of the listed paths that it can still take, and of their costs."""
    turns_on: str | None = None
    """The track on which it must now reverse."""


class Hop(NamedTuple):
    """One passage."""

    track: Track
    direction: Direction
    distance: int
    is_on_it: bool
    """The train begins on the track: it stands there, is formed there, or has just reversed."""
    call: int | None
    """The number of the call that it makes."""
    cost: int
    to: Spot


class Ways:
    """The hops that lie between a leg's start and the given destinations."""

    def __init__(self, area: Area, leg: Leg, destinations: frozenset[str]) -> None:
        self._area = area
        self._leg = leg
        self._destinations = destinations
        self._platforms = [area.platforms(leg, call) for call in range(len(leg.calls))]
        self._headed = [leg.heading(leg.direction_after(n)) for n in range(len(leg.calls) + 1)]
        paths = frozenset(leg.paths) or None
        self.first_hop = self._from_its_track(Spot("", 0, paths))
        """For a train that begins on a track, unless no listed path does."""
        is_on_a_track = leg.position is not None or leg.starts_on is not None
        self.origins = [] if is_on_a_track else [Spot(n, 0, paths) for n in sorted(leg.origins)]
        firsts = [self.first_hop.to] if self.first_hop else self.origins
        self._onward = self._leading_out(self._reachable(firsts))
        self.spots = self._in_running_order(firsts)
        """A spot comes after all from which the train can reach it."""

    def onward(self, spot: Spot) -> list[Hop]:
        return self._onward.get(spot, [])

    def may_stop(self, hop: Hop) -> bool:
        return self._area.may_stop(self._leg.heading(hop.direction), hop.track)

    def must_stop(self, hop: Hop) -> bool:
        is_called = hop.call is not None and self._leg.calls[hop.call].stop is not None
        return is_called or (self._leg.ends_on is not None and self.may_end(hop.to, hop.track.id))

    def may_end(self, spot: Spot, track: str) -> bool:
        return self._leg.ends_on in (None, track) and self._is_through(spot)

    def cost_of_ending(self, spot: Spot) -> int:
        return min((path.cost for path in spot.paths or () if not path.tracks), default=0)

    def _is_through(self, spot: Spot) -> bool:
        return (
            spot.node in self._destinations
            and spot.calls == len(self._platforms)
            and spot.turns_on is None
            and (spot.paths is None or any(not path.tracks for path in spot.paths))
        )

    def _from_its_track(self, nowhere: Spot) -> Hop | None:
        leg, tracks = self._leg, self._area.tracks
        if leg.position is not None:
            return self._hop(nowhere, tracks[leg.position.track], leg.position.to_go)
        if leg.starts_on is not None:
            return self._along(nowhere, tracks[leg.starts_on])
        return None

    def _along(self, spot: Spot, track: Track) -> Hop | None:
        """With the tail at the near end."""
        return self._hop(spot, track, max(0, track.length - self._leg.length))

    def _hops_from(self, spot: Spot) -> list[Hop]:
        area, leg = self._area, self._headed[spot.calls]
        if spot.turns_on is not None:
            hops = [self._along(spot, area.tracks[spot.turns_on])]
        else:
            tracks = area.tracks_from(spot.node, leg.direction)
            hops = [self._hop(spot, track) for track in tracks if area.allows(leg, track)]
        return [hop for hop in hops if hop is not None]

    def _hop(self, spot: Spot, track: Track, to_go: int | None = None) -> Hop | None:
        """A track that the train is on already needs no permission and costs nothing."""
        leg, calls, paths = self._headed[spot.calls], spot.calls, spot.paths
        cost = self._area.track_cost(leg, track) if to_go is None else 0
        if paths is not None:
            over_it = [path for path in paths if path.tracks[:1] == (track.id,)]
            if not over_it:
                return None
            sure = min(path.cost for path in over_it)
            paths = frozenset(Path(tracks=p.tracks[1:], cost=p.cost - sure) for p in over_it)
            cost += sure
        call, turns_on = None, None
        if calls < len(self._platforms) and track.id in self._platforms[calls]:
            call, calls = calls, calls + 1
            cost += leg.calls[call].cost_on(track.id)
            turns_on = track.id if leg.calls[call].reverses else None
        to = Spot(track.far_end(leg.direction), calls, paths, turns_on)
        distance = track.length if to_go is None else to_go
        return Hop(track, leg.direction, distance, to_go is not None, call, cost, to)

    def _reachable(self, firsts: list[Spot]) -> dict[Spot, list[Hop]]:
        onward: dict[Spot, list[Hop]] = {}
        unseen = list(firsts)
        while unseen:
            if (spot := unseen.pop()) not in onward:
                onward[spot] = self._hops_from(spot)
                unseen += (hop.to for hop in onward[spot])
        return onward

    def _leading_out(self, onward: dict[Spot, list[Hop]]) -> dict[Spot, list[Hop]]:
        leading_to = defaultdict(list)
        for spot, hops in onward.items():
            for hop in hops:
                leading_to[hop.to].append(spot)
        unseen = [spot for spot in onward if self._is_through(spot)]
        useful = set(unseen)
        while unseen:
            earlier = set(leading_to[unseen.pop()]) - useful
            useful |= earlier
            unseen.extend(earlier)
        return {spot: [hop for hop in hops if hop.to in useful] for spot, hops in onward.items()}

    def _in_running_order(self, firsts: list[Spot]) -> list[Spot]:
        sorter: TopologicalSorter[Spot] = TopologicalSorter(dict.fromkeys(firsts, ()))
        for spot, hops in self._onward.items():
            for hop in hops:
                sorter.add(hop.to, spot)
        try:
            return list(sorter.static_order())
        except CycleError as error:
            circle = ", ".join(spot.node for spot in error.args[1])
            cause = f"could run in a circle, through {circle}. Bar one of those tracks to it."
            raise refusal(self._area, self._leg, cause) from None


def refusal(area: Area, leg: Leg, cause: str) -> InputError:
    return InputError([Mistake(f"{area.id}/trains.csv", f"train {leg.train} {cause}")])
