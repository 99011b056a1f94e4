"""The station's tracks and signals. Forward is east.

               west      platforms     inner     necks    outer
    tunnel === throat == 2 to 13 ====  throat == (10) === throat === four double-track lines
                         1, 14 to 19 =                           === the depot and the yard

Platform tracks lie in pairs at islands, and each pair joins one lane of a throat.
"""

from dataclasses import dataclass
from itertools import pairwise

from railstitch.model.layout import Direction, TrackKind
from railstitch.synthetic.station.tracklayer import CELL, Tracklayer, cell

EAST, WEST = Direction.FORWARD, Direction.REVERSE

NAME = "Linden Central"
PLATFORMS = range(1, 20)
THROUGH_PLATFORMS = range(2, 14)

TUNNEL, DEPOT, YARD = "Tunnel", "Depot", "Yard"
ALDER, BIRCH, CEDAR, DAMSON = "Alder", "Birch", "Cedar", "Damson"

_WEST_THROAT = ("...X..", "..^.v.", ".^...v", "^.....")
_OUTER_THROAT = ("v.v.v.v.v", "^.^.^.^.^", ".v.v.v.v.", ".^.^.^.^.")
_INNER_THROAT = (*_OUTER_THROAT, "v.v.v.v.v")
_TUNNEL_LANES = {WEST: 3, EAST: 4}
_LINE_LANES = {
    ALDER: {EAST: 0, WEST: 1},
    BIRCH: {WEST: 2, EAST: 5},
    CEDAR: {WEST: 3, EAST: 4},
    DAMSON: {WEST: 6, EAST: 7},
}
"""Birch's tracks lie on both sides of Cedar's, and cross them on a bridge further out."""
_SIDING_LANES = {DEPOT: 8, YARD: 9}
_CLIMBING_NECKS = (4, 5)
"""A train going east may not stop on these."""

_OVERLAP, _BLOCK, _PLATFORM, _NECK = 120, 500, 360, 260
_TUNNEL_BLOCKS, _LINE_BLOCKS = 3, 2


@dataclass(frozen=True)
class Portal:
    """Where trains come into the area and leave it, as the outermost tracks."""

    way_in: str
    way_out: str
    inward: Direction


def platform(number: int) -> str:
    return f"P{number}"


def island(number: int) -> list[int]:
    """The platform tracks that passengers reach without crossing another."""
    return [each for each in PLATFORMS if _lane(each) == _lane(number)]


def lay_station() -> tuple[Tracklayer, dict[str, Portal]]:
    layer = Tracklayer()
    mouth = _TUNNEL_BLOCKS * (_OVERLAP + _BLOCK)
    tunnel_side, west_ends = layer.throat("W", "West Throat", mouth, _WEST_THROAT)
    buffers = layer.at(west_ends[0]) + CELL
    east_ends, inner = layer.throat("I", "Inner Throat", buffers + _PLATFORM + CELL, _INNER_THROAT)
    outer, line_side = layer.throat("O", "Outer Throat", layer.at(inner[0]) + _NECK, _OUTER_THROAT)
    for number in PLATFORMS:
        _lay_platform(layer, number, buffers, west_ends, east_ends)
    for lane, ends in enumerate(zip(inner, outer, strict=True)):
        _lay_neck(layer, lane, ends)
    tunnel = {way: tunnel_side[lane] for way, lane in _TUNNEL_LANES.items()}
    portals = {TUNNEL: _lay_line(layer, TUNNEL, tunnel, EAST, _TUNNEL_BLOCKS)}
    for name, lanes in _LINE_LANES.items():
        roots = {way: line_side[lane] for way, lane in lanes.items()}
        portals[name] = _lay_line(layer, name, roots, WEST, _LINE_BLOCKS)
    for name, lane in _SIDING_LANES.items():
        overlap, lead = _lay_blocks(layer, name, name, line_side[lane], WEST, 1, None)
        layer.signal(lead, WEST, overlap)
        portals[name] = Portal(lead, lead, WEST)
    return layer, portals


def _lane(number: int) -> int:
    return (number - 1) // 2


def _lay_platform(
    layer: Tracklayer, number: int, at: int, west_ends: list[str], east_ends: list[str]
) -> None:
    """The safety zone of a starting signal is the switch that the island's two tracks share."""
    track, lane = platform(number), _lane(number)
    west, east = layer.node(f"{track}w", NAME, at), layer.node(f"{track}e", NAME, at + _PLATFORM)
    layer.track(track, (west, east), TrackKind.PLATFORM)
    leg = layer.track(f"{track}-E", (east, east_ends[lane]), TrackKind.SWITCH, f"E{lane}")
    layer.signal(track, EAST, leg)
    if number in THROUGH_PLATFORMS:
        leg = layer.track(f"{track}-W", (west_ends[lane], west), TrackKind.SWITCH, f"W{lane}")
        layer.signal(track, WEST, leg)


def _lay_neck(layer: Tracklayer, lane: int, ends: tuple[str, str]) -> None:
    neck = layer.track(f"N{lane}", ends, TrackKind.THROUGH)
    layer.signal(neck, EAST, cell("O", lane, 0), may_wait=lane not in _CLIMBING_NECKS)
    layer.signal(neck, WEST, cell("I", lane, len(_INNER_THROAT) - 1))


def _lay_line(
    layer: Tracklayer, name: str, roots: dict[Direction, str], inward: Direction, blocks: int
) -> Portal:
    """A double track. No train may stop at the first signal on the way into the tunnel."""
    coming = _lay_blocks(layer, name, f"{name}In", roots[inward], inward, blocks, inward)
    outward = inward.opposite
    going = _lay_blocks(layer, name, f"{name}Out", roots[outward], inward, blocks, outward)
    for overlap, block in zip(coming[::2], coming[1::2], strict=True):
        layer.signal(block, inward, overlap)
    for block, overlap in zip(going[1::2], going[2::2], strict=False):
        layer.signal(block, outward, overlap, may_wait=(name, block) != (TUNNEL, going[1]))
    return Portal(coming[-1], going[-1], inward)


def _lay_blocks(
    layer: Tracklayer,
    line: str,
    name: str,
    root: str,
    inward: Direction,
    blocks: int,
    one_way: Direction | None,
) -> list[str]:
    """From the station outwards, a short circuit and a long one by turns."""
    nodes, at = [root], layer.at(root)
    for number, length in enumerate((_OVERLAP, _BLOCK) * blocks, 1):
        at += length if inward is WEST else -length
        place = line if number == 2 * blocks else f"{line} {number}"
        nodes.append(layer.node(f"{name}.{number}", place, at))
    return [
        layer.track(f"{name}{number}", ends, TrackKind.MAIN, one_way=one_way)
        for number, ends in enumerate(pairwise(nodes), 1)
    ]
