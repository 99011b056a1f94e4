"""The unpreferred main, and the maintenance windows."""

from collections.abc import Iterator
from graphlib import TopologicalSorter

from railstitch.formats.mistakes import quoted
from railstitch.formats.ras.rules import EAST, UNPREFERRED_COST, WEST
from railstitch.formats.ras.schema import ArcType
from railstitch.formats.rows import Names, Table
from railstitch.model.area import Area
from railstitch.model.layout import Closure, Direction, Permission, Track, TrackKind

_UNPREFERRED = {EAST: ArcType.MAIN_1, WEST: ArcType.MAIN_2}
_REASON = "maintenance of way"


def running_order(area: Area, direction: Direction) -> list[str]:
    """Each node comes after all from which a train of that direction could reach it."""
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(area.nodes, ()))
    for track in area.tracks.values():
        sorter.add(track.far_end(direction), track.near_end(direction))
    return list(sorter.static_order())


def unpreferred_tracks(area: Area, arcs: Table) -> tuple[Permission, ...]:
    types = {row["arc_id"]: row["track_type"] for row in arcs}
    unpreferred = {direction: _unpreferred(area, types, direction) for direction in Direction}
    return tuple(
        Permission(track=track, direction=direction, hourly_cost=UNPREFERRED_COST)
        for track in area.tracks
        for direction in Direction
        if track in unpreferred[direction]
    )


def _unpreferred(area: Area, types: dict[str, ArcType], direction: Direction) -> set[str]:
    """An arc off the main is like the arc before it. After several, it is if they all are."""
    found: set[str] = set()
    for node in running_order(area, direction):
        before = [
            track.id in found
            for track in area.tracks_from(node, direction.opposite)
            if track.one_way in (None, direction)
        ]
        for track in area.tracks_from(node, direction):
            inherits = track.kind is not TrackKind.MAIN and before and all(before)
            if inherits or types[track.id] is _UNPREFERRED[direction]:
                found.add(track.id)
    return found


def check_windows(windows: Table, nodes: Names) -> None:
    for row in windows:
        nodes.require(row, "the window starts at node", row["a_node_id"])
        nodes.require(row, "the window ends at node", row["b_node_id"])
        if row.sound and row["end_time_in_min"] <= row["start_time_in_min"]:
            row.refuse("the window must end after it starts. Correct one of its times.")


def closures_of(windows: Table, area: Area) -> tuple[Closure, ...]:
    closures: list[Closure] = []
    for row in windows:
        if row.sound:
            one, other = row["a_node_id"], row["b_node_id"]
            tracks = _between(area, one, other) or _between(area, other, one)
            if not tracks:
                row.refuse(
                    f"no arcs lead from node {quoted(one)} to node {quoted(other)}. Name the two "
                    "ends of the track that is closed."
                )
            start, end = row["start_time_in_min"], row["end_time_in_min"]
            closures += (Closure(track=id, start=start, end=end, reason=_REASON) for id in tracks)
    return tuple(dict.fromkeys(closures))


def _between(area: Area, west: str, east: str) -> list[str]:
    """The arcs that join the nodes, or else those of the ways that leave the main least often."""
    if direct := [track.id for track in area.tracks_from(west, EAST) if track.end == east]:
        return direct
    before, after = _detours_from(area, west, EAST), _detours_from(area, east, WEST)
    return [
        track.id
        for track in area.tracks.values()
        if track.start in before
        and track.end in after
        and before[track.start] + _detours(track) + after[track.end] == before[east]
    ]


def _detours_from(area: Area, first: str, direction: Direction) -> dict[str, int]:
    """For each node that can be reached: the fewest arcs off the main on the way."""
    fewest = {first: 0}
    for node, track in _onward(area, direction):
        if node in fewest:
            far, count = track.far_end(direction), fewest[node] + _detours(track)
            fewest[far] = min(count, fewest.get(far, count))
    return fewest


def _onward(area: Area, direction: Direction) -> Iterator[tuple[str, Track]]:
    for node in running_order(area, direction):
        yield from ((node, track) for track in area.tracks_from(node, direction))


def _detours(track: Track) -> int:
    return int(track.kind is not TrackKind.MAIN)
