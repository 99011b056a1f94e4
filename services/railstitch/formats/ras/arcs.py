"""The arcs, as tracks that all run from west to east."""

from collections.abc import Iterable, Mapping

from railstitch.formats.folder.layout import a_ring
from railstitch.formats.mistakes import listed, quoted
from railstitch.formats.ras.orienting import facing_east
from railstitch.formats.ras.rules import EAST
from railstitch.formats.ras.schema import ArcType, Heading
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.layout import Track, TrackKind

_KINDS = {
    ArcType.SIDING: TrackKind.SIDING,
    ArcType.SWITCH: TrackKind.SWITCH,
    ArcType.CROSSOVER: TrackKind.CROSSOVER,
}


def mileposts_of(nodes: Table) -> dict[str, int]:
    """From the first column that tells the nodes apart and leaves none out. Else all are 0."""
    for column in ("tsdiagram_x", "location_x"):
        mileposts = {row["node_id"]: row[column] for row in nodes}
        if None not in mileposts.values() and len(set(mileposts.values())) > 1:
            return mileposts
    return {row["node_id"]: 0 for row in nodes}


def read_arcs(
    arcs: Table, types: Table, nodes: Names, mileposts: Mapping[str, int], trains: Table
) -> dict[str, Track]:
    """The tracks of the rows that are sound."""
    _check_arcs(arcs, nodes)
    types.refuse_repeats("track type {}", "track_type_code")
    limits = {row["track_type_code"]: row["max_speed"] for row in types}
    tracks = [_track(row, limits.get(row["track_type"])) for row in arcs if row.sound]
    tracks = facing_east(tracks, mileposts, (_west_to_east(row) for row in trains if row.sound))
    _refuse_a_ring(arcs, tracks)
    return {track.id: track for track in tracks}


def _check_arcs(arcs: Table, nodes: Names) -> None:
    arcs.refuse_repeats("arc {}", "arc_id")
    for row in arcs:
        nodes.require(row, "the arc starts at node", row["a_node_id"])
        nodes.require(row, "the arc ends at node", row["b_node_id"])
        if row["a_node_id"] is not None and row["a_node_id"] == row["b_node_id"]:
            node = quoted(row["a_node_id"])
            row.refuse(f"the arc runs from {node} to {node}. Give it two different nodes.")


def _track(row: Row, limit: float | None) -> Track:
    there = row["default_ab_speed_per_hour"]
    back = row.get("default_ba_speed_per_hour", there)
    return Track(
        id=row["arc_id"],
        start=row["a_node_id"],
        end=row["b_node_id"],
        kind=_KINDS.get(row["track_type"], TrackKind.MAIN),
        length=row["length"],
        speed=min(there, limit or there),
        reverse_speed=min(back, limit or back),
        one_way=None if row.get("bidirectional_flag", True) else EAST,
    )


def _west_to_east(train: Row) -> tuple[str, str]:
    origin, destination = train["origin_node_id"], train["destination_node_id"]
    is_eastbound = train["direction"] is Heading.EASTBOUND
    return (origin, destination) if is_eastbound else (destination, origin)


def _refuse_a_ring(arcs: Table, tracks: Iterable[Track]) -> None:
    between = {(track.start, track.end): track.id for track in tracks}
    if ring := [between[step] for step in a_ring(between)]:
        last = [row for row in arcs if row["arc_id"] in ring][-1]
        last.refuse(
            f"arcs {listed(ring)} form a ring. List each from west to east, or give their nodes "
            "a location_x that tells which is which."
        )
