"""What a run comes to and must have to itself, whatever the length of the train."""

from collections.abc import Iterator
from typing import NamedTuple

from railstitch.area.railway.resources import Resources
from railstitch.area.railway.run import Run
from railstitch.model.area import Area
from railstitch.model.running import top_speed
from railstitch.model.signalling import Release

Spans = dict[int, tuple[int, int]]


class Needs(NamedTuple):
    passed: Spans
    """By resource: when it is taken, and the distance that the tail must reach to give it up."""
    timed: Spans
    """By resource: when it is taken, and when it is free again."""


def needs_of(area: Area, resources: Resources, run: Run) -> Needs:
    timed = [*_safety_zones(area, resources, run), *_slow_orders_outrun(resources, run)]
    return Needs(_joined(list(_passed(resources, run))), _joined(timed))


def _joined(needs: list[tuple[int, int, int]]) -> Spans:
    """The tracks of one circuit are one resource, which a run takes once."""
    spans: Spans = {}
    for resource, begin, end in needs:
        known = spans.get(resource, (begin, end))
        spans[resource] = min(begin, known[0]), max(end, known[1])
    return spans


def _passed(resources: Resources, run: Run) -> Iterator[tuple[int, int, int]]:
    stretch = run.stretch
    for route in stretch.routes:
        whole = run.distances[route.end] if route.release is Release.ROUTE else 0
        for index in range(route.first, route.end):
            for resource, _, far in _in_hop(resources, run, index):
                yield resource, run.times[route.first], max(far, whole)
    if not stretch.routes:
        for index in range(len(stretch.hops)):
            yield from _in_hop(resources, run, index)
    if stretch.runs_off:
        for node in resources.of_node(stretch.hops[-1].to.node):
            yield node, run.times[-1], stretch.length


def _in_hop(resources: Resources, run: Run, index: int) -> Iterator[tuple[int, int, int]]:
    """The node before the track and its blocks, each from when the head comes to it."""
    hop, leg = run.stretch.hops[index], run.runnings[index].leg
    if not hop.is_on_it:
        for node in resources.of_node(hop.track.near_end(hop.direction)):
            yield node, run.times[index], run.distances[index]
    for block, begin, far in _blocks(run, index):
        for resource in resources.of_block(leg, hop.track, block):
            yield resource, begin, far


def _blocks(run: Run, index: int) -> Iterator[tuple[int, int, int]]:
    hop, running = run.stretch.hops[index], run.runnings[index]
    if hop.track.blocks == 1:
        yield 0, run.times[index], run.distances[index + 1]
        return
    behind = hop.track.length - hop.distance
    for number, near, far in hop.track.blocks_along(hop.direction):
        if far > behind or far == hop.track.length:
            begin = run.times[index] + running.soonest(near - behind)
            yield number, begin, run.distances[index] + far - behind


def _safety_zones(area: Area, resources: Resources, run: Run) -> Iterator[tuple[int, int, int]]:
    for route in run.stretch.routes:
        if signal := route.to_signal:
            free = run.times[route.end] + signal.safety_time + area.separation
            for track in signal.safety_zone:
                yield resources.of_circuit(track), run.times[route.first], free


def _slow_orders_outrun(resources: Resources, run: Run) -> Iterator[tuple[int, int, int]]:
    """A train that is faster than an order allows must not be running while that is in force."""
    for index, running in enumerate(run.runnings):
        if resources.has_slow_orders(running.track):
            speed = running.limit or top_speed(running.leg, running.track)
            blocks = list(_blocks(run, index))
            ends = [*(begin for _, begin, _ in blocks[1:]), run.times[index + 1]]
            for (block, begin, _), end in zip(blocks, ends, strict=True):
                for resource in resources.of_speed(running.track, block, speed):
                    if end > begin:
                        yield resource, begin, end
