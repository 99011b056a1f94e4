"""Turns a train's movement into its needs: which block, circuit or node it holds, and when."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from railstitch.checks.head import Head
from railstitch.checks.needs import Need, unit_of
from railstitch.checks.runs import Run
from railstitch.model.layout import Track
from railstitch.model.signalling import Release


def needs_of(runs: Sequence[Run], pace: int | None = None) -> Iterator[Need]:
    """The needs of one train over runs that follow each other.

    Beyond the last it goes on at `pace` seconds a kilometre, or else at its last track's speed.
    `formations.with_formations` adds the time between the trains of a formation.
    """
    head = Head(runs, pace)
    before = 0
    for run in runs:
        yield from _Occupation(run, head, before).needs()
        before += len(run.steps)


class _Occupation:
    """One run's needs. Steps count from the run's first, which has `before` others before it."""

    def __init__(self, run: Run, head: Head, before: int) -> None:
        self._run, self._steps, self._head, self._before = run, run.steps, head, before
        self._tail = run.area.tail(run.leg)
        self._cleared = [head.time_beyond(before + i, self._tail) for i in range(len(run.steps))]
        """When the tail leaves each step's track, and the node at its far end."""
        self._route_taken: dict[int, int] = {}
        self._route_released: dict[int, int] = {}
        """By step, for its track and the node at its near end."""
        for piece in run.pieces:
            within = range(piece.first, piece.last + 1)
            self._route_taken |= dict.fromkeys(within, run.passages[piece.first].enter)
            if piece.release is Release.ROUTE:
                self._route_released |= dict.fromkeys(within, self._cleared[piece.last])

    def needs(self) -> Iterator[Need]:
        first = self._steps[0]
        if first.standing:
            yield from self._behind_a_position()
        elif not first.formed:
            cleared = self._head.time_after(self._before, self._tail)
            yield self._node(first.near_node, -1, first.passage.enter, cleared)
        entered = 0
        for index, (step, following) in enumerate(zip_longest(self._steps, self._steps[1:])):
            if following is not None and following.turned:
                continue  # It keeps the track, and does not pass the node.
            yield from self._track(entered, index)
            if following is not None or step.leg.ends_on is None:
                yield self._node(step.far_node, index, step.passage.leave, self._cleared[index])
            entered = index + 1
        yield from self._safety_zones()

    def _node(self, id: str, after: int, passed: int, cleared: int) -> Need:
        """A node that the head passes. With signals it belongs to the route that leads on."""
        taken = self._route_taken.get(after + 1, passed)
        return self._on_node(id, after, taken, self._route_released.get(after + 1, cleared))

    def _track(self, entered: int, left: int) -> Iterable[Need]:
        """A track, from the step that takes it to the one that leaves it: two, if it reverses."""
        step = self._steps[entered]
        taken = self._route_taken.get(entered, step.passage.enter)
        if step.standing:
            taken = self._run.area.start
        released = self._route_released.get(left, self._cleared[left])
        if step.track.blocks == 1:
            return [self._on_track(step.track, 0, entered, taken, released)]
        if entered == left:
            return self._blocks(entered, released)
        blocks = range(step.track.blocks)
        return [self._on_track(step.track, block, entered, taken, released) for block in blocks]

    def _blocks(self, index: int, last_released: int) -> Iterator[Need]:
        step = self._steps[index]
        track, offset = step.track, step.track.length - step.distance
        for number, near, far in track.blocks_along(step.leg.direction):
            to_clear = far - offset + self._tail
            if far < offset and to_clear <= 0:
                continue
            taken = step.passage.enter + step.running.soonest(near - offset)
            if step.standing and (near < offset or near == 0):
                taken = self._run.area.start
            released = last_released
            if far < track.length:
                released = self._head.time_after(self._before + index, to_clear)
            yield self._on_track(track, number, index, taken, released)

    def _behind_a_position(self) -> Iterator[Need]:
        """What it covers behind the track under its head, up to the node where the area ends."""
        area, leg, first = self._run.area, self._run.leg, self._steps[0]
        behind = [area.tracks[id] for id in leg.position.behind] if leg.position else []
        to_clear = first.distance + self._tail
        for count, (track, rear) in enumerate(zip_longest([first.track, *behind], behind), start=1):
            to_clear -= track.length
            if to_clear <= 0:
                return
            cleared = self._head.time_after(self._before, to_clear)
            yield self._on_node(track.near_end(leg.direction), -count, area.start, cleared)
            for number, _, far in () if rear is None else rear.blocks_along(leg.direction):
                if (covered := to_clear - (rear.length - far)) > 0:
                    cleared = self._head.time_after(self._before, covered)
                    yield self._on_track(rear, number, -count, area.start, cleared)

    def _safety_zones(self) -> Iterator[Need]:
        passages, tracks = self._run.passages, self._run.area.tracks
        for first, last, _, signal in self._run.pieces:
            if signal is not None:
                start, end = passages[first].enter, passages[last].arrive + signal.safety_time
                for id in signal.safety_zone:
                    need = self._on_track(tracks[id], 0, last, start, end)
                    yield need._replace(zone_of=signal.id)

    def _on_track(self, track: Track, block: int, index: int, start: int, end: int) -> Need:
        """Times that run backwards are a fault of their own, and must not hide a conflict."""
        unit = unit_of(track, block)
        return Need(self._run, track.id, False, start, max(start, end), self._before + index, unit)

    def _on_node(self, id: str, index: int, start: int, end: int) -> Need:
        unit = "node", id, 0
        return Need(self._run, id, True, start, max(start, end), self._before + index, unit)
