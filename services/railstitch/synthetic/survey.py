"""Lays an area's track from west to east, in tenths of a mile and miles an hour."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from railstitch.model.layout import Gate, Node, Track, TrackKind
from railstitch.model.units import KILOMETRE, MILE
from railstitch.synthetic.names import place_id

TENTHS = 10
"""In a mile."""
SWITCH_LENGTH = 1
CROSSOVER_LENGTH = 2 * SWITCH_LENGTH

_FEET_IN_A_MILE = 5280


def from_tenths(tenths: int) -> int:
    return round(tenths * MILE / TENTHS)


def from_feet(feet: int) -> int:
    return round(feet * MILE / _FEET_IN_A_MILE)


def from_mph(mph: int) -> float:
    return mph * MILE / KILOMETRE


@dataclass
class Survey:
    """The track laid so far. Every track starts at its west end, so forward is eastbound."""

    first_milepost: int
    falling: bool = False
    """Whether mileposts fall towards the east."""
    nodes: dict[str, Node] = field(default_factory=dict)
    tracks: dict[str, Track] = field(default_factory=dict)
    distance: dict[str, int] = field(default_factory=dict)
    """Of each node from the area's west end."""

    def milepost(self, distance: int) -> int:
        return self.first_milepost + (-distance if self.falling else distance)

    def node(self, place: str, part: str, distance: int) -> str:
        """Add the node that is one part of the named place."""
        node = f"{place_id(place)}-{part}" if part else place_id(place)
        self.distance[node] = distance
        self.nodes[node] = Node(
            id=node,
            place=place_id(place),
            name=place,
            milepost=from_tenths(self.milepost(distance)),
        )
        return node

    def track(
        self,
        track: str,
        ends: tuple[str, str],
        kind: TrackKind,
        mph: int,
        *,
        westbound_mph: int | None = None,
        may_wait: bool = True,
        cost: int = 0,
    ) -> str:
        start, end = sorted(ends, key=self.distance.__getitem__)
        self.tracks[track] = Track(
            id=track,
            start=start,
            end=end,
            kind=kind,
            length=from_tenths(self.distance[end] - self.distance[start]),
            speed=from_mph(mph),
            reverse_speed=from_mph(westbound_mph or mph),
            may_wait=may_wait,
            cost=cost,
        )
        return track

    def switch(self, one: str, other: str, mph: int, kind: TrackKind = TrackKind.SWITCH) -> None:
        """Join two nodes by a track on which no train may wait."""
        place = self.nodes[one].place
        name = f"{one}:{other.removeprefix(f'{place}-')}"
        self.track(name, (one, other), kind, mph, may_wait=False)

    def crossovers(
        self, west: Sequence[str], east: Sequence[str], mph: int, diverging_mph: int
    ) -> None:
        """Join two mains by a pair of crossovers, one for each way of changing track."""
        near = self.nodes[west[1]]
        heel = self.node(
            near.name,
            f"{near.id.removeprefix(f'{near.place}-')}x",
            self.distance[near.id] + SWITCH_LENGTH,
        )
        self.switch(west[0], east[0], mph)
        self.switch(west[1], heel, mph)
        self.switch(heel, east[1], mph)
        self.switch(west[0], heel, diverging_mph, TrackKind.CROSSOVER)
        self.switch(heel, east[0], diverging_mph, TrackKind.CROSSOVER)

    def open_gates(self, nodes: Sequence[str], boundary: str) -> None:
        for number, node in enumerate(nodes, start=1):
            gate = Gate(boundary=boundary, track=f"Main{number}")
            self.nodes[node] = replace(self.nodes[node], gate=gate)
