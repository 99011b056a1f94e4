"""Nodes gathered into places, so that a train graph labels each siding and crossover once."""

from collections.abc import Iterable, Iterator, Mapping

from railstitch.formats.rows import Table
from railstitch.model.layout import Node, Track, TrackKind


def nodes_of(
    table: Table, tracks: Mapping[str, Track], mileposts: Mapping[str, int]
) -> dict[str, Node]:
    """A place takes the name of one of its nodes, if any has more of a name than its number."""
    ids = [row["node_id"] for row in table]
    names = {r["node_id"]: r["name"] for r in table if r["name"] not in (None, r["node_id"])}
    sidings = {track.start for track in tracks.values() if track.kind is TrackKind.SIDING}
    nodes = {
        id: Node(id=id, place=id, name=names.get(id, f"Node {id}"), milepost=mileposts[id])
        for id in ids
    }
    for group in _groups(tracks.values(), mileposts):
        along = sorted((id for id in ids if id in group), key=mileposts.__getitem__)
        place = f"{'Siding' if group & sidings else 'Crossover'} {along[0]}-{along[-1]}"
        name = next((names[id] for id in along if id in names), place)
        nodes |= {id: Node(id=id, place=place, name=name, milepost=mileposts[id]) for id in along}
    return nodes


def _groups(tracks: Iterable[Track], mileposts: Mapping[str, int]) -> list[set[str]]:
    """The nodes of tracks off the main that touch or lie side by side, and those beside them."""
    groups: list[set[str]] = []
    for track in tracks:
        if track.kind is not TrackKind.MAIN:
            group = {track.start, track.end, *_beside(track, mileposts)}
            touching = [each for each in groups if each & group]
            groups = [each for each in groups if each not in touching] + [group.union(*touching)]
    return groups


def _beside(track: Track, mileposts: Mapping[str, int]) -> Iterator[str]:
    low, high = sorted((mileposts[track.start], mileposts[track.end]))
    return (node for node, milepost in mileposts.items() if low < high and low <= milepost <= high)
