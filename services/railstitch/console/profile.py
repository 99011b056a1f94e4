"""One area seen from the side: how far along it each node lies, and where trains can pass."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import accumulate, pairwise

from railstitch.model.area import Area, AreaKind
from railstitch.model.layout import Direction, TrackKind


def distances_along(area: Area) -> dict[str, int]:
    """Each node's distance from one end: by milepost, or by track where mileposts do not vary."""
    along = {node.id: node.milepost for node in area.nodes.values()}
    if len(set(along.values())) == 1:
        along = _distances_by_track(area)
    nearest = min(along.values(), default=0)
    return {node: distance - nearest for node, distance in along.items()}


def _distances_by_track(area: Area) -> dict[str, int]:
    along: dict[str, int] = {}
    for first in area.nodes:
        reached = [(first, 0)]
        while reached:
            node, distance = reached.pop()
            if node not in along:
                along[node] = distance
                for direction, sign in ((Direction.FORWARD, 1), (Direction.REVERSE, -1)):
                    reached += [
                        (track.far_end(direction), distance + sign * track.length)
                        for track in area.tracks_from(node, direction)
                    ]
    return along


def side_by_side(area: Area, along: Mapping[str, int]) -> list[str]:
    """A terminal's platforms, or else its through tracks, if all lie side by side: one row each."""
    kinds = {track.kind for track in area.tracks.values()}
    kind = TrackKind.PLATFORM if TrackKind.PLATFORM in kinds else TrackKind.THROUGH
    through = [track for track in area.tracks.values() if track.kind is kind]
    if area.kind is not AreaKind.TERMINAL or not through:
        return []
    spans = [sorted((along[track.start], along[track.end])) for track in through]
    overlap = max(near for near, _ in spans) < min(far for _, far in spans)
    return [track.id for track in through] if overlap else []


def multiple_track(area: Area, y: Mapping[str, float]) -> list[tuple[float, float]]:
    """The stretches that two or more tracks cover."""
    changes: Counter[float] = Counter()
    for track in area.tracks.values():
        top, bottom = sorted((y[track.start], y[track.end]))
        changes[top] += 1
        changes[bottom] -= 1
    marks = sorted(changes)
    counts = accumulate(changes[mark] for mark in marks)
    stretches: list[tuple[float, float]] = []
    for (top, bottom), tracks in zip(pairwise(marks), counts, strict=False):
        if tracks > 1:
            joins_last = stretches and stretches[-1][1] == top
            stretches.append((stretches.pop()[0] if joins_last else top, bottom))
    return stretches


def nodes_by_place(area: Area) -> dict[str, list[str]]:
    places = defaultdict(list)
    for node in area.nodes.values():
        places[node.place].append(node.id)
    return places


def has_switch(area: Area, nodes: list[str]) -> bool:
    return any(len(area.tracks_from(node, way)) > 1 for node in nodes for way in Direction)
