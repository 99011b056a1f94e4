"""Laying a station's tracks and signals. Distances are metres from its west end."""

from collections.abc import Sequence

from railstitch.model.layout import Direction, Node, Track, TrackKind
from railstitch.model.signalling import Signal
from railstitch.model.units import METRE

CELL = 60
"""The length of one column of a throat."""

_SPEEDS = {
    TrackKind.MAIN: 80,
    TrackKind.THROUGH: 50,
    TrackKind.SWITCH: 50,
    TrackKind.CROSSOVER: 40,
    TrackKind.PLATFORM: 40,
}
_SAFETY_TIME = 20


class Tracklayer:
    def __init__(self) -> None:
        self.nodes: dict[str, Node] = {}
        self.tracks: dict[str, Track] = {}
        self.signals: list[Signal] = []

    def node(self, id: str, place: str, at: int) -> str:
        self.nodes[id] = Node(id=id, place=place.replace(" ", ""), name=place, milepost=at * METRE)
        return id

    def at(self, node: str) -> int:
        return self.nodes[node].milepost // METRE

    def track(
        self,
        id: str,
        ends: tuple[str, str],
        kind: TrackKind,
        circuit: str | None = None,
        one_way: Direction | None = None,
    ) -> str:
        start, end = sorted(ends, key=self.at)
        self.tracks[id] = Track(
            id=id,
            start=start,
            end=end,
            kind=kind,
            length=(self.at(end) - self.at(start)) * METRE,
            speed=_SPEEDS[kind],
            reverse_speed=_SPEEDS[kind],
            one_way=one_way,
            circuit=circuit,
        )
        return id

    def signal(self, track: str, direction: Direction, zone: str, may_wait: bool = True) -> None:
        self.signals.append(
            Signal(
                id=f"{track}-{'east' if direction is Direction.FORWARD else 'west'}",
                track=track,
                direction=direction,
                may_wait=may_wait,
                safety_zone=(zone,),
                safety_time=_SAFETY_TIME,
            )
        )

    def throat(
        self, name: str, place: str, at: int, columns: Sequence[str]
    ) -> tuple[list[str], list[str]]:
        """Parallel lanes joined by crossovers. Gives the nodes of its west and east edges.

        A column has a mark for each gap between lanes: `v` leads to the next lane going east, `^`
        to the one before, and `X` is both. Each lane has one circuit in each column, to which its
        half of a crossover belongs.
        """
        lanes = range(len(columns[0]) + 1)
        joints = [
            [self.node(f"{name}{lane}.{joint}", place, at + joint * CELL) for lane in lanes]
            for joint in range(len(columns) + 1)
        ]
        for column, marks in enumerate(columns):
            west, east = joints[column], joints[column + 1]
            cells = [cell(name, lane, column) for lane in lanes]
            for lane in lanes:
                self.track(cells[lane], (west[lane], east[lane]), TrackKind.SWITCH, cells[lane])
            for gap, mark in enumerate(marks):
                ways = {"v": [(gap, gap + 1)], "^": [(gap + 1, gap)], ".": []}
                for one, other in ways["v"] + ways["^"] if mark == "X" else ways[mark]:
                    self._crossover(place, (west[one], cells[one]), (east[other], cells[other]))
        return joints[0], joints[-1]

    def _crossover(self, place: str, west: tuple[str, str], east: tuple[str, str]) -> None:
        """Each end is a node and its circuit."""
        middle = self.node(f"{west[1]}-{east[1]}", place, self.at(west[0]) + CELL // 2)
        for half, (node, circuit) in enumerate((west, east), 1):
            self.track(f"{middle}.{half}", (node, middle), TrackKind.CROSSOVER, circuit)


def cell(throat: str, lane: int, column: int) -> str:
    """The straight track, and the circuit, of a lane in a column."""
    return f"{throat}{lane}{chr(ord('a') + column)}"
