"""Puts trains on the line at the start, so that they cannot be in a deadlock.

Each one stands in a refuge of its own, or is alone on the single track that leads to it. So all
can reach their refuges, and then each in turn can run to its destination past all the others.
Closures keep off these tracks, so the trains can also wait for every closure to end.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from railstitch.model.area import Area
from railstitch.model.layout import Direction, TrackKind
from railstitch.model.trains import Position
from railstitch.synthetic.network import Network
from railstitch.synthetic.site import Refuge
from railstitch.synthetic.survey import TENTHS, from_tenths

_MOVING_CHANCE = 0.75
_TERMINAL_EVERY = 4
"""One train in so many is offered a terminal first."""
_CLEAR_OF_SWITCH = from_tenths(TENTHS)
"""The least distance from a moving train's tail back to the last place to pass."""


@dataclass(frozen=True)
class Placing:
    area: str
    position: Position


class Placer:
    def __init__(self, random: Random, network: Network) -> None:
        self.reserved: set[tuple[str, str]] = set()
        """Area and track of every refuge taken, and of the way to it."""
        self._random = random
        self._placed = 0
        self._free = [(site.area, each) for site in network.sites.values() for each in site.refuges]
        random.shuffle(self._free)

    def place(self, train_class: str, length: int, direction: Direction) -> Placing | None:
        """None if no refuge that suits the train is left."""
        in_terminal = self._placed % _TERMINAL_EVERY == 1

        def is_second_choice(free: tuple[Area, Refuge]) -> bool:
            area, refuge = free
            return (area.tracks[refuge.tracks[direction]].kind is TrackKind.THROUGH) != in_terminal

        suitable = (
            index
            for index, (area, refuge) in enumerate(self._free)
            if _suits(area, refuge.tracks[direction], train_class, length)
        )
        best = min(suitable, key=lambda index: is_second_choice(self._free[index]), default=None)
        if best is None:
            return None
        area, refuge = self._free.pop(best)
        self._placed += 1
        self.reserved.add((area.id, refuge.tracks[direction]))
        position = self._on_approach(area, refuge.approaches.get(direction, ()), length)
        return Placing(area.id, position or Position(track=refuge.tracks[direction]))

    def _on_approach(self, area: Area, blocks: Sequence[str], length: int) -> Position | None:
        way = {(area.id, block) for block in blocks}
        if way & self.reserved or self._random.random() > _MOVING_CHANCE:
            return None
        positions = _positions_along(area, blocks, length)
        if not positions:
            return None
        self.reserved |= way
        return self._random.choice(positions)


def _suits(area: Area, track: str, train_class: str, length: int) -> bool:
    barred = any(
        rule.track == track and rule.train_class == train_class and not rule.allowed
        for rule in area.permissions
    )
    return length < area.tracks[track].length and not barred


def _positions_along(area: Area, blocks: Sequence[str], length: int) -> list[Position]:
    """Every half mile at which a train is wholly on these blocks."""
    positions = []
    passed = 0
    for index, block in enumerate(blocks):
        block_length = area.tracks[block].length
        for tenths in range(TENTHS // 2, block_length // from_tenths(1), TENTHS // 2):
            covered = block_length - from_tenths(tenths)
            if passed + covered >= length + _CLEAR_OF_SWITCH:
                behind = _under_tail(area, blocks[:index], length - covered)
                positions.append(Position(track=block, to_go=from_tenths(tenths), behind=behind))
        passed += block_length
    return positions


def _under_tail(area: Area, passed: Sequence[str], overhang: int) -> tuple[str, ...]:
    behind = []
    for block in reversed(passed):
        if overhang > 0:
            behind.append(block)
            overhang -= area.tracks[block].length
    return tuple(behind)
