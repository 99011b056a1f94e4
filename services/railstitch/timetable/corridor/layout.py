"""Nodes and tracks. Lines and platforms meet at a node only where some train needs them to."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import pairwise

from railstitch.model.groups import Groups
from railstitch.model.layout import Direction, Node, Track, TrackKind
from railstitch.model.suburban.ids import Ids
from railstitch.model.suburban.network import Line, Network
from railstitch.model.units import KILOMETRE
from railstitch.timetable.corridor.directions import directions_of
from railstitch.timetable.corridor.sections import STATION_SPEED, TRAIN_LENGTH, section_of
from railstitch.timetable.corridor.visits import Journeys, Visit

_BETWEEN_PARTS = 2 * KILOMETRE
"""Railways that share no track are drawn one after the other, so far apart."""


class Layout:
    def __init__(self, journeys: Journeys, network: Network) -> None:
        self._network = network
        ways = dict.fromkeys(tuple(v.station for v in each) for each in journeys.values())
        self._directions = directions_of(sorted(ways, key=len, reverse=True))
        self._meeting, self._node_ids, self._track_ids = Groups(), Ids(), Ids()
        self._nodes: dict[Hashable, str] = {}
        self._at: dict[str, tuple[str, Direction]] = {}
        """For each node, its station and the direction of the trains that leave by its end."""
        visits = [visit for each in journeys.values() for visit in each]
        for visit in visits:
            self._connect(visit)
        kinds = {(v.station, name): v.is_through for v in visits for name in v.tracks}
        self._in_stations = {key: self._station_track(*key, kinds[key]) for key in sorted(kinds)}
        lines = list(self._line_tracks(journeys))
        self.tracks = {track.id: track for track in (*self._in_stations.values(), *lines)}
        self.nodes = {node.id: node for node in self._placed_nodes()}

    def direction(self, line: str | None) -> Direction | None:
        return None if line is None else self.direction_of(self._network.lines[line])

    def direction_of(self, line: Line) -> Direction:
        return self._directions[line.origin, line.destination]

    def track(self, visit: Visit, name: str) -> Track:
        return self._in_stations[visit.station, name]

    def _connect(self, visit: Visit) -> None:
        coming, going = self.direction(visit.line_in), self.direction(visit.stop.line)
        for name in visit.tracks:
            if coming is not None:
                self._meeting.join((visit.line_in, "in"), (visit.station, name, coming.opposite))
            if going is not None:
                self._meeting.join((visit.stop.line, "out"), (visit.station, name, going))

    def _node(self, end: Hashable, station: str, side: Direction) -> str:
        group = self._meeting.of(end)
        if group not in self._nodes:
            letter = "E" if side is Direction.FORWARD else "W"
            id = self._nodes[group] = self._node_ids.new(f"{station}.{letter}")
            self._at[id] = station, side
        return self._nodes[group]

    def _station_track(self, station: str, name: str, is_through: bool) -> Track:
        end, start = (self._node((station, name, side), station, side) for side in Direction)
        return Track(
            id=self._track_ids.new(f"{station}.{name}"),
            start=start,
            end=end,
            kind=TrackKind.THROUGH if is_through else TrackKind.PLATFORM,
            length=TRAIN_LENGTH,
            speed=STATION_SPEED,
            reverse_speed=STATION_SPEED,
        )

    def _line_tracks(self, journeys: Journeys) -> Iterator[Track]:
        runs = defaultdict(list)
        for here, there in (pair for each in journeys.values() for pair in pairwise(each)):
            runs[here.stop.line].append((here.timing.depart, there.timing.arrive))
        for line in (line for line in self._network.lines.values() if line.id in runs):
            direction = self.direction_of(line)
            origin = self._node((line.id, "out"), line.origin, direction)
            destination = self._node((line.id, "in"), line.destination, direction.opposite)
            section = section_of(line, runs[line.id], self._network)
            yield Track(
                id=self._track_ids.new(line.id),
                start=origin if direction is Direction.FORWARD else destination,
                end=destination if direction is Direction.FORWARD else origin,
                kind=TrackKind.MAIN,
                length=section.length,
                speed=section.speed,
                reverse_speed=section.speed,
                one_way=direction,
                blocks=section.blocks,
            )

    def _placed_nodes(self) -> Iterator[Node]:
        """A station that two separate railways share is a place on each."""
        places, start = Ids(), 0
        for offsets in self._parts():
            start -= min(offsets.values())
            stations = dict.fromkeys(self._at[node][0] for node in offsets)
            place = {station: places.new(station) for station in stations}
            for node in sorted(offsets, key=offsets.__getitem__):
                station = self._network.stations[self._at[node][0]]
                milepost = start + offsets[node]
                yield Node(id=node, place=place[station.id], name=station.name, milepost=milepost)
            start += max(offsets.values()) + _BETWEEN_PARTS

    def _parts(self) -> Iterator[Mapping[str, int]]:
        """For each railway, how far along it each of its nodes lies."""
        steps = self._steps()
        seen: set[str] = set()
        for first in self._at:
            if first not in seen:
                offsets, unseen = {first: 0}, [first]
                for node in unseen:
                    for other, step in steps[node]:
                        if other not in offsets:
                            offsets[other] = offsets[node] + step
                            unseen.append(other)
                seen.update(offsets)
                yield self._levelled(offsets)

    def _steps(self) -> Mapping[str, list[tuple[str, int]]]:
        """From each node to its neighbours, which include those that trains reach the other way."""
        steps = defaultdict(list)
        first_between: dict[Hashable, Track] = {}
        for track in self.tracks.values():
            steps[track.start].append((track.end, track.length))
            steps[track.end].append((track.start, -track.length))
            if track.kind is TrackKind.MAIN:
                ends = self._at[track.start], self._at[track.end]
                beside = first_between.setdefault(ends, track)
                steps[track.start].append((beside.start, 0))
                steps[beside.start].append((track.start, 0))
        return steps

    def _levelled(self, offsets: Mapping[str, int]) -> Mapping[str, int]:
        """All the tracks of a station are drawn level, whichever way they were reached."""
        starts: dict[str, int] = {}
        level = {}
        for node, offset in offsets.items():
            station, side = self._at[node]
            along = TRAIN_LENGTH if side is Direction.FORWARD else 0
            level[node] = starts.setdefault(station, offset - along) + along
        return level
