"""Turns a train's movement into its needs: which track or node it is over, and when."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from railstitch.checks.runs import Run
from railstitch.checks.wording import node_name, track_name
from railstitch.model.layout import Track
from railstitch.model.running import run_time
from railstitch.model.units import KILOMETRE


@dataclass(frozen=True)
class Need:
    """Some part of a train is on a track, or over a node, from `start` until `end`."""

    run: Run
    id: str
    is_node: bool
    start: int
    end: int
    block: int
    """Counts tracks along the train's way. A node counts with the track that leads to it."""

    @property
    def train(self) -> str:
        return self.run.leg.train

    @property
    def place(self) -> str:
        area = self.run.area
        if self.is_node:
            return f"{node_name(area, self.id)} in {area.id}"
        return f"{track_name(area, area.tracks[self.id])} in {area.id}"


def needs_of(runs: Sequence[Run], pace: int | None = None) -> Iterator[Need]:
    """The needs of one train over runs that follow each other.

    Beyond the last it goes on at `pace` seconds a kilometre, or else at its last track's speed.
    """
    head = _Head(runs, pace)
    block = 0
    for run in runs:
        if run.steps[0].standing:
            yield from _under_a_standing_train(run, head, block)
        else:
            clear = head.time_after(block, run.leg.length)
            yield _need(run, run.first_node, True, run.enter, clear, block - 1)
        for step in run.steps:
            passage, node = step.passage, step.track.far_end(run.leg.direction)
            taken = run.area.start if step.standing else passage.enter
            clear = max(passage.leave, head.time_after(block + 1, run.leg.length))
            yield _need(run, step.track.id, False, taken, clear, block)
            yield _need(run, node, True, passage.leave, clear, block)
            block += 1


class _Head:
    """Follows a train's head from block to block, over boundaries too."""

    def __init__(self, runs: Sequence[Run], pace: int | None) -> None:
        self._blocks = [(run.leg, step) for run in runs for step in run.steps]
        self._pace = pace

    def time_after(self, block: int, distance: int) -> int:
        """When the head has run a distance from where it begins the block."""
        for index in range(block, len(self._blocks)):
            leg, step = self._blocks[index]
            if distance <= step.distance:
                return step.passage.enter + run_time(leg, step.track, distance)
            distance -= step.distance
        leg, last = self._blocks[-1]
        if self._pace is None:
            return last.passage.leave + run_time(leg, last.track, distance)
        return last.passage.leave - (-distance * self._pace // KILOMETRE)


def _under_a_standing_train(run: Run, head: _Head, block: int) -> Iterator[Need]:
    """What it covers behind the track under its head, as far as the node where the area ends."""
    first, start = run.steps[0], run.area.start
    tracks = [first.track, *_behind(run)]
    to_clear = first.distance + run.leg.length
    for count, (track, rear) in enumerate(zip_longest(tracks, tracks[1:]), start=1):
        to_clear -= track.length
        if to_clear <= 0:
            return
        clear = head.time_after(block, to_clear)
        yield _need(run, track.near_end(run.leg.direction), True, start, clear, block - count)
        if rear is not None:
            yield _need(run, rear.id, False, start, clear, block - count)


def _behind(run: Run) -> list[Track]:
    position = run.leg.position
    return [run.area.tracks[id] for id in position.behind] if position else []


def _need(run: Run, id: str, is_node: bool, start: int, end: int, block: int) -> Need:
    """Times that run backwards are a fault of their own, and must not hide a conflict."""
    return Need(run, id, is_node, start, max(start, end), block)
