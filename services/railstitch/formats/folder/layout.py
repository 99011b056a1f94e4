"""nodes.csv and tracks.csv."""

from collections import defaultdict
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from railstitch.formats.folder.schema import NO_WAITING, ONLY_BOUNDARY_TRACK
from railstitch.formats.mistakes import listed, quoted
from railstitch.formats.rows import Row, Table
from railstitch.model.layout import Gate, Node, Track
from railstitch.model.units import METRE


def read_layout(nodes: Table, tracks: Table) -> tuple[dict[str, Node], dict[str, Track]]:
    """The nodes and the tracks of the rows that are sound."""
    _check_nodes(nodes)
    _check_tracks(tracks, nodes)
    _refuse_rings(tracks)
    if tracks.sound and tracks.rows:
        _check_boundary_nodes(nodes, tracks)
    place_names = {_place(row): row["name"] for row in reversed(nodes.rows) if row["name"]}
    return (
        {row["node"]: _node(row, place_names) for row in nodes if row.sound},
        {row["track"]: _track(row) for row in tracks if row.sound},
    )


def _place(row: Row) -> str:
    return str(row.get("place", row["node"]))


def _node(row: Row, place_names: dict[str, str]) -> Node:
    place = _place(row)
    return Node(
        id=row["node"],
        place=place,
        name=row.get("name", place_names.get(place, place)),
        milepost=row["milepost"],
        gate=row["boundary"] and Gate(boundary=row["boundary"], track=row["boundary_track"]),
    )


def _track(row: Row) -> Track:
    return Track(
        id=row["track"],
        start=row["from"],
        end=row["to"],
        kind=row["kind"],
        length=row["length"],
        speed=row["speed"],
        reverse_speed=row.get("reverse_speed", row["speed"]),
        one_way=row["one_way"],
        may_wait=row.get("may_wait", row["kind"] not in NO_WAITING),
        cost=row.get("cost", 0),
        blocks=row.get("blocks", 1),
        circuit=row["circuit"],
    )


def _check_nodes(nodes: Table) -> None:
    nodes.refuse_repeats("node {}", "node")
    for row in nodes:
        if row["boundary"] is not None:
            row.values.setdefault("boundary_track", ONLY_BOUNDARY_TRACK)
        elif row["boundary_track"] is not None and row.sound:
            row.refuse("the node has a boundary_track but no boundary. Give both or neither.")
    _refuse_lookalike_places(nodes)
    nodes.refuse_repeats("a node for this boundary_track of {}", "boundary", "boundary_track")


def _refuse_lookalike_places(nodes: Table) -> None:
    """Nothing else lists the places, so a slip in one would quietly split a station in two."""
    first: dict[str, Row] = {}
    for row in nodes:
        if row["place"] is not None:
            earlier = first.setdefault(row["place"].casefold(), row)
            if earlier["place"] != row["place"]:
                row.refuse(
                    f"place {quoted(row['place'])} is {quoted(earlier['place'])} in row "
                    f"{earlier.number}. Write it one way."
                )


def _check_tracks(tracks: Table, nodes: Table) -> None:
    tracks.refuse_repeats("track {}", "track")
    known = nodes.names("node")
    for row in tracks:
        known.require(row, "the track starts at node", row["from"])
        known.require(row, "the track ends at node", row["to"])
        if row["from"] is not None and row["from"] == row["to"]:
            node = quoted(row["from"])
            row.refuse(f"the track runs from {node} to {node}. Give it two different nodes.")
        if row.sound:
            _check_blocks(row)


def _check_blocks(row: Row) -> None:
    blocks = row.get("blocks", 1)
    if blocks > 1 and row["circuit"] is not None:
        row.refuse(
            f"the track has {blocks} blocks, but circuit {quoted(row['circuit'])} holds one train "
            "at a time. Clear blocks or circuit."
        )
    elif blocks > 1 and row["length"] < blocks * METRE:
        row.refuse(f"the track is too short for {blocks} blocks of a metre or more. Give it fewer.")


def _refuse_rings(tracks: Table) -> None:
    """A train keeps its direction between reversals, so forward must never lead back."""
    between = {(row["from"], row["to"]): row for row in tracks if row.sound}
    while ring := a_ring(between):
        rows = [between[step] for step in ring]
        last = max(rows, key=lambda row: row.number or 0)
        last.refuse(
            f"tracks {listed(row['track'] for row in rows)} form a ring. Write every track of "
            "the area from and to in the same direction, say west to east."
        )
        del between[last["from"], last["to"]]


def a_ring(between: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Steps from node to node that lead back to the first. Empty if there are none."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for start, end in between:
        sorter.add(end, start)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(pairwise(error.args[1]))
    return []


def _check_boundary_nodes(nodes: Table, tracks: Table) -> None:
    """The area ends at a boundary node, so it has tracks on exactly one side."""
    sides: dict[str, dict[str, str]] = defaultdict(dict)
    for row in tracks:
        for side in ("from", "to"):
            sides[row[side]].setdefault(side, row["track"])
    for row in nodes:
        if row["boundary"] is None or not row.sound:
            continue
        subject = f"node {quoted(row['node'])} is on boundary {quoted(row['boundary'])}"
        touching = sides[row["node"]].values()
        if not touching:
            row.refuse(f"{subject}, but no track starts or ends there. Add one to tracks.csv.")
        elif len(touching) > 1:
            row.refuse(
                f"{subject}, but has tracks on both sides, {listed(touching)}. Move the one "
                "beyond the boundary to the next area."
            )
