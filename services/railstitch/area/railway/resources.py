"""The things in an area that only one train may have at a time."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import product

from railstitch.engine import problem
from railstitch.model.area import Area
from railstitch.model.layout import Closure, Node, SlowOrder, Track, TrackKind
from railstitch.model.signalling import Release
from railstitch.model.trains import Leg

_Binds = Callable[[Leg], bool]


class Resources:
    """Numbers an area's blocks, circuits and contested nodes for the engine.

    A rule that binds only some trains, or needs no separation, does not fall on a block's own
    resource but on a twin of the same name, which those trains claim alongside it. Closures, slow
    orders and the rule for heavy trains are such.
    """

    def __init__(self, area: Area) -> None:
        self._area = area
        self.names: list[str] = []
        self.separations: list[int] = []
        """For each resource, how long it stays blocked once a tail has left it."""
        self.closures: list[problem.Closure] = []
        self.restricted: dict[int, str] = {}
        """The track of each resource that stands for its closures or its slow orders."""
        self._circuits: dict[str, int] = {}
        self._blocks = {track.id: self._add_track(track) for track in area.tracks.values()}
        self._nodes = {
            node.id: self._add(f"node {node.id} ({node.name})", area.separation)
            for node in _contested_nodes(area)
        }
        self._twins: dict[tuple[str, int], list[tuple[int, _Binds]]] = defaultdict(list)
        self._closed: dict[tuple[str, frozenset[str]], list[int]] = {}
        self._slowed: dict[str, dict[float, list[int]]] = defaultdict(dict)
        for closure in area.closures:
            if closure.end > area.start:
                self._close(closure)
        for order in area.slow_orders:
            if order.end > area.start:
                self._slow(order)
        if area.rules.heavy_keeps_main_against and any(map(area.is_heavy, area.legs)):
            for track in area.tracks.values():
                if track.kind is TrackKind.SIDING:
                    self._keep_heavy_trains_out(track)

    def of_block(self, leg: Leg, track: Track, block: int) -> list[int]:
        twins = self._twins.get((track.id, block), ())
        return [self._blocks[track.id][block], *(twin for twin, binds in twins if binds(leg))]

    def of_circuit(self, track: str) -> int:
        """The own resource of a track that has one block."""
        return self._blocks[track][0]

    def of_node(self, node: str) -> list[int]:
        return [self._nodes[node]] if node in self._nodes else []

    def has_slow_orders(self, track: Track) -> bool:
        return track.id in self._slowed

    def of_speed(self, track: Track, block: int, speed: float) -> list[int]:
        """What is closed while slow orders forbid that speed."""
        return [twins[block] for limit, twins in self._slowed[track.id].items() if speed > limit]

    def _add(self, name: str, separation: int) -> int:
        self.names.append(name)
        self.separations.append(separation)
        return len(self.names) - 1

    def _add_track(self, track: Track) -> list[int]:
        area = self._area
        if track.circuit is None:
            name = f"track {track.id} ({_where(area, track)})"
            return [self._add(name, area.separation) for _ in range(track.blocks)]
        if track.circuit not in self._circuits:
            name = f"circuit {track.circuit} ({_where(area, track)})"
            self._circuits[track.circuit] = self._add(name, area.separation)
        return [self._circuits[track.circuit]]

    def _add_twins(self, track: str) -> list[int]:
        twins = [self._add(self.names[block], separation=0) for block in self._blocks[track]]
        self.restricted |= dict.fromkeys(twins, track)
        return twins

    def _close(self, closure: Closure) -> None:
        area, track = self._area, closure.track
        excused = frozenset(leg.train for leg in area.legs if area.is_excused(leg, closure))
        if (track, excused) not in self._closed:
            self._closed[track, excused] = self._add_twins(track)
            for block, twin in enumerate(self._closed[track, excused]):
                self._twins[track, block].append((twin, lambda leg: leg.train not in excused))
        twins = self._closed[track, excused]
        self.closures += (problem.Closure(twin, closure.start, closure.end) for twin in twins)

    def _slow(self, order: SlowOrder) -> None:
        by_speed = self._slowed[order.track]
        if order.speed not in by_speed:
            by_speed[order.speed] = self._add_twins(order.track)
        twins = by_speed[order.speed] if order.start < order.end else []
        self.closures += (problem.Closure(twin, order.start, order.end) for twin in twins)

    def _keep_heavy_trains_out(self, siding: Track) -> None:
        """A twin for each pair of blocks sets no other two trains against each other."""
        area = self._area

        def is_to_give_way(leg: Leg) -> bool:
            return leg.train_class in area.rules.heavy_keeps_main_against

        for taken, track in product(*area.tracks_at(siding)):
            for own, other in product(range(taken.blocks), range(track.blocks)):
                twin = self._add(self.names[self._blocks[siding.id][0]], separation=0)
                self._twins[taken.id, own].append((twin, area.is_heavy))
                self._twins[track.id, other].append((twin, is_to_give_way))


def _where(area: Area, track: Track) -> str:
    start, end = area.nodes[track.start], area.nodes[track.end]
    return start.name if start.place == end.place else f"{start.name} - {end.name}"


def _contested_nodes(area: Area) -> list[Node]:
    """The nodes that two trains could hold at once without sharing a track.

    Under route release that is every switch, as a train keeps it after leaving the track before.
    So is a switch at an end of a formation's track, which its trains share.
    """
    signalling = area.signalling
    releases = {signalling.release, *(route.release for route in signalling.routes)}
    branches = max if signalling and Release.ROUTE in releases else min
    starting = Counter(track.start for track in area.tracks.values())
    ending = Counter(track.end for track in area.tracks.values())
    open_ends = {node for leg in area.legs for node in _open_ends(area, leg)}
    shared = (area.tracks[formation.track] for formation in area.formations)
    shared_ends = {node for track in shared for node in (track.start, track.end)}
    return [
        node
        for node in area.nodes.values()
        if branches(starting[node.id], ending[node.id]) > 1
        or (node.id in open_ends and starting[node.id] + ending[node.id] > 1)
        or (node.id in shared_ends and max(starting[node.id], ending[node.id]) > 1)
    ]


def _open_ends(area: Area, leg: Leg) -> set[str]:
    """The nodes where part of the train may be off the area's tracks."""
    ends = {*(() if leg.starts_on else leg.origins), *(() if leg.ends_on else leg.destinations)}
    if leg.position is not None:
        under = [area.tracks[each] for each in (leg.position.track, *leg.position.behind)]
        if sum(track.length for track in under) - leg.position.to_go < leg.length:
            ends.add(under[-1].near_end(leg.direction))
    return ends
