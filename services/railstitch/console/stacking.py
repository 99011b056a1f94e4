"""Stacks a corridor's areas down the train graph.

Each area is turned so that its boundaries face its neighbours', whichever way its mileposts run.
An area that does not go on from the one above it, as a branch does not, begins after a gap.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import mean

from railstitch.console.profile import distances_along, side_by_side
from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Corridor
from railstitch.model.units import METRE

# As shares of the mean territory, so that a terminal can be read however short it is.
_ROW_HEIGHT = 0.07
_LEAST_TERMINAL = 0.25
_GAP = 0.12

_THROAT = 0.6
"""The share of a row's height that the tracks before and after the through tracks are given."""
_CLEARANCE = 0.4
"""From a throat to the nearest row, as a share of a row's height."""
_STATION_ROWS, _APPROACH = 8, 0.25
"""With so many rows it is a station, and each approach is given this share of their height."""
_DECIMALS = 1


@dataclass(frozen=True, kw_only=True)
class Strip:
    """An area's part of the graph."""

    area: Area
    top: float
    bottom: float
    y: Mapping[str, float]
    """Of each node."""
    rows: Mapping[str, float]
    """Of each platform or through track that has a row of its own."""
    pitch: float
    """From one row to the next."""

    @property
    def has_approaches(self) -> bool:
        """Whether there is room to draw where trains are before and after their rows."""
        return not 0 < len(self.rows) < _STATION_ROWS


def stack(corridor: Corridor) -> dict[str, Strip]:
    areas = [corridor.areas[id] for id in corridor.chart.areas]
    along = _turned(corridor, {area.id: distances_along(area) for area in areas})
    lengths = {id: max(_length(each), METRE) / METRE for id, each in along.items()}
    territories = [lengths[area.id] for area in areas if area.kind is AreaKind.TERRITORY]
    usual = mean(territories or lengths.values())

    strips: dict[str, Strip] = {}
    above: Strip | None = None
    for area in areas:
        rows = side_by_side(area, along[area.id])
        height = lengths[area.id]
        if area.kind is AreaKind.TERMINAL:
            height = max(height, usual * _LEAST_TERMINAL, usual * _ROW_HEIGHT * _depth(rows))
        top = 0.0
        if above is not None:
            joined = _goes_on_from(above, area, along[area.id])
            top = above.bottom if joined else above.bottom + usual * _GAP
        above = strips[area.id] = _strip(area, along[area.id], rows, round(top), round(height))
    return strips


def _throat(rows: Sequence[str]) -> float:
    """Counted in rows."""
    return _THROAT if len(rows) < _STATION_ROWS else _APPROACH * len(rows)


def _depth(rows: Sequence[str]) -> float:
    return len(rows) - 1 + 2 * (_throat(rows) + _CLEARANCE)


def _length(along: Mapping[str, int]) -> int:
    return max(along.values(), default=0)


def _gates(area: Area, boundary: str) -> list[str]:
    return [node.id for node in area.nodes.values() if node.gate and node.gate.boundary == boundary]


def _turned(corridor: Corridor, along: dict[str, dict[str, int]]) -> dict[str, dict[str, int]]:
    """Turn the areas outwards from the first, whose first boundary is put at its foot."""

    def at_foot(area: str, boundary: str) -> bool:
        gates = _gates(corridor.areas[area], boundary)
        return any(2 * along[area][gate] > _length(along[area]) for gate in gates)

    def turn(area: str) -> None:
        length = _length(along[area])
        along[area] = {node: length - distance for node, distance in along[area].items()}

    def neighbours(area: str) -> list[tuple[str, str]]:
        boundaries = corridor.chart.boundaries.values()
        found = [(other, b.id) for b in boundaries if area in b.areas for other in b.areas]
        beyond = (each for each in found if each[0] != area and each[0] in corridor.areas)
        return sorted(beyond, key=lambda each: corridor.chart.areas.index(each[0]))

    settled: set[str] = set()
    for first in corridor.chart.areas:
        if first in settled:
            continue
        if any(not at_foot(first, boundary) for _, boundary in neighbours(first)[:1]):
            turn(first)
        settled.add(first)
        queue = [first]
        for area in queue:
            for other, boundary in neighbours(area):
                if other not in settled:
                    if at_foot(area, boundary) == at_foot(other, boundary):
                        turn(other)
                    settled.add(other)
                    queue.append(other)
    return along


def _goes_on_from(above: Strip, area: Area, along: Mapping[str, int]) -> bool:
    """Whether a boundary in the top half of the area is in the lower half of the one above."""
    middle = (above.top + above.bottom) / 2
    return any(
        above.y[gate] > middle
        for node in area.nodes.values()
        if node.gate and 2 * along[node.id] <= _length(along)
        for gate in _gates(above.area, node.gate.boundary)
    )


def _strip(
    area: Area, along: Mapping[str, int], rows: Sequence[str], top: int, height: int
) -> Strip:
    length = _length(along) or 1
    share = {node: distance / length for node, distance in along.items()}
    pitch, throat = 1 / _depth(rows), _throat(rows)
    if rows:
        ends = [
            share[node] for row in rows for node in (area.tracks[row].start, area.tracks[row].end)
        ]
        share = {
            node: _squeezed(each, min(ends), max(ends), pitch * throat)
            for node, each in share.items()
        }

    def y(share: float) -> float:
        return round(top + height * share, _DECIMALS)

    return Strip(
        area=area,
        top=top,
        bottom=top + height,
        y={node: y(each) for node, each in share.items()},
        rows={row: y(pitch * (throat + _CLEARANCE + number)) for number, row in enumerate(rows)},
        pitch=height * pitch,
    )


def _squeezed(share: float, first: float, last: float, throat: float) -> float:
    """Fit what lies before `first` and after `last` into the throats, clear of the rows."""
    if share <= first:
        return throat * share / first if first else 0
    if share >= last:
        return 1 - throat * (1 - share) / (1 - last) if last < 1 else 1
    return throat + (1 - 2 * throat) * (share - first) / (last - first)
