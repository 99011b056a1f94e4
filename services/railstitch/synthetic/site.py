"""An area's track, with what the generator must remember of it to run trains there."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from railstitch.model.area import Area
from railstitch.model.layout import Direction
from railstitch.model.trains import WorkKind


@dataclass(frozen=True, kw_only=True)
class Link:
    """A boundary, from the area on its west side to the one on its east."""

    id: str
    name: str
    west: str
    east: str
    tracks: int = 1
    branch: bool = False

    def beyond(self, direction: Direction) -> str:
        return self.east if direction is Direction.FORWARD else self.west


@dataclass(frozen=True, kw_only=True)
class Refuge:
    """Where one train can stand while any other runs past it."""

    tracks: Mapping[Direction, str]
    approaches: Mapping[Direction, tuple[str, ...]] = field(default_factory=dict)
    """The blocks of the single track that leads to it, in the order that a train runs them."""


@dataclass(frozen=True, kw_only=True)
class Site:
    area: Area
    """As yet without trains or closures."""
    ends: Mapping[Direction, frozenset[str]]
    """Where a journey in each direction can end: in the yard, or off the end of the corridor."""
    refuges: tuple[Refuge, ...]
    work_tracks: Mapping[WorkKind, frozenset[str]] = field(default_factory=dict)

    def gates(self, link: Link) -> frozenset[str]:
        nodes = self.area.nodes.values()
        return frozenset(node.id for node in nodes if node.gate and node.gate.boundary == link.id)
