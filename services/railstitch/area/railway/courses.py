"""The ways to run each stretch, worked out once for trains that differ only in length or work."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from railstitch.area.railway.needs import Needs, needs_of
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.run import Run
from railstitch.area.railway.stretches import Stretch, Stretches
from railstitch.area.railway.ways import Hop, Spot
from railstitch.model.area import Area
from railstitch.model.running import Running, top_speed
from railstitch.model.trains import Leg

_MOST_MIXES = 1024


class Course(NamedTuple):
    run: Run
    needs: Needs


class Courses:
    """A stretch is run at full speed or to a slow order, and to a stand or straight on."""

    def __init__(self, area: Area, resources: Resources, leg: Leg, stretches: Stretches) -> None:
        self.ways = stretches.ways
        self._area = area
        self._resources = resources
        self._leg = leg
        self._stretches = stretches
        self._ordered_speeds: dict[str, set[float]] = defaultdict(set)
        for order in area.slow_orders:
            if order.end > area.start:
                self._ordered_speeds[order.track].add(order.speed)
        self._known: dict[tuple[Spot, int | None, bool], list[Course]] = {}

    def from_spot(
        self, spot: Spot, *, tail_outside: int | None = None, at_rest: bool = False
    ) -> list[Course]:
        """A train that enters the area there may not stand before it has gone `tail_outside`."""
        key = spot, tail_outside, at_rest
        if key not in self._known:
            self._known[key] = self._along(self._stretches.from_spot(spot, tail_outside), at_rest)
        return self._known[key]

    def from_its_track(self) -> list[Course]:
        return self._along(self._stretches.from_its_track(), at_rest=True)

    def _along(self, stretches: Iterable[Stretch], at_rest: bool) -> list[Course]:
        runs = (
            Run(stretch, list(self._runnings(stretch, limits, at_rest, stops)))
            for stretch in stretches
            for limits in _mixes(list(map(self._limits, stretch.hops)))
            for stops in self._endings(stretch)
        )
        return [Course(run, needs_of(self._area, self._resources, run)) for run in runs]

    def _limits(self, hop: Hop) -> list[float | None]:
        ordered = self._ordered_speeds.get(hop.track.id)
        if not ordered or not hop.distance:
            return [None]
        usual = top_speed(self._leg.heading(hop.direction), hop.track)
        return [None, *sorted((speed for speed in ordered if speed < usual), reverse=True)]

    def _endings(self, stretch: Stretch) -> tuple[bool, ...]:
        """Whether it stops. A train that loses no time by it can wait without planning to."""
        last = stretch.hops[-1]
        if self.ways.must_stop(last) or not last.distance:
            return (True,)
        return (False, True) if self._leg.has_losses and not stretch.runs_off else (False,)

    def _runnings(
        self, stretch: Stretch, limits: Iterable[float | None], at_rest: bool, stops: bool
    ) -> Iterator[Running]:
        for hop, limit in zip(stretch.hops, limits, strict=True):
            leg, brakes = self._leg.heading(hop.direction), stops and hop is stretch.hops[-1]
            yield Running(leg, hop.track, hop.distance, limit, at_rest, brakes)
            at_rest = at_rest and not hop.distance


def _mixes(limits: Sequence[Sequence[float | None]]) -> Iterator[Sequence[float | None]]:
    """A limit for each hop. With too many mixes, it slows once, as far as any order asks."""
    if prod(map(len, limits)) <= _MOST_MIXES:
        yield from product(*limits)
        return
    yield [None] * len(limits)
    slowed = [index for index, own in enumerate(limits) if len(own) > 1]
    for first, end in combinations([*slowed, len(limits)], 2):
        yield [own[-1] if first <= index < end else None for index, own in enumerate(limits)]
