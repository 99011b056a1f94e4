"""Who used each place of an area when, and so what lay in a train's way."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

from railstitch.model.account import ROUNDING, Blocker, Stand, WayAhead
from railstitch.model.holds import Cause

Place = TypeVar("Place", bound=Hashable)


class Use(NamedTuple, Generic[Place]):
    """A train on a block, a circuit, a node or a DISPLIB resource."""

    place: Place
    train: str
    leg: int
    step: int
    """Counts along the train's way. Below 0 for what it stands on before it sets out."""
    start: int
    end: int
    """What the train does later makes no difference to `free`."""
    free: int
    """When the next train may come."""
    may_wait: bool
    """The train could have been held here instead."""
    has_work: bool = False
    shared_in: tuple[Hashable, ...] = ()
    """Uses that have one of these in common are not in each other's way."""


class _Bar(NamedTuple):
    step: int
    blocker: Blocker


class Traffic(Generic[Place]):
    """`name` words where a use ran into an earlier one, and `relation` how their trains stand.

    `bars` are by leg and step: whatever else would have stopped the train, had it come sooner.
    """

    def __init__(
        self,
        area: str,
        uses: Iterable[Use[Place]],
        name: Callable[[Use[Place], Use[Place]], str],
        relation: Callable[[Use[Place], Use[Place]], Cause],
        bars: Mapping[tuple[int, int], Sequence[Blocker]] | None = None,
    ) -> None:
        self._area, self._name, self._relation = area, name, relation
        self._queues: dict[Place, list[Use[Place]]] = defaultdict(list)
        self._ways: dict[int, list[Use[Place] | _Bar]] = defaultdict(list)
        for (leg, step), blockers in (bars or {}).items():
            self._ways[leg] += (_Bar(step, each) for each in blockers)
        for use in uses:
            self._queues[use.place].append(use)
            self._ways[use.leg].append(use)
        self._free: dict[Place, list[int]] = {}
        """When each use in a queue, and all before it, had freed the place."""
        for place, queue in self._queues.items():
            queue.sort(key=_times)
            self._free[place] = list(accumulate((use.free for use in queue), max))
        for way in self._ways.values():
            way.sort(key=_step)

    def explain(
        self, leg: int, holds: Mapping[int, Stand], late_in: int, timed: Mapping[int, Blocker]
    ) -> tuple[WayAhead, list[Stand]]:
        """The train's way in, and its holds, each with its way ahead.

        `holds` are keyed by the step that follows, and so are the `timed` waits, beyond which it
        could have been no sooner. `late_in` is how late it came over a boundary, which is the
        longest that it can have been held for this area.
        """

        def ahead(step: int, until: int | None, waited: int) -> WayAhead:
            way = self._ahead(leg, step, until, waited)
            if until is None or until not in timed:
                return way
            return replace(way, blockers=(*way.blockers, timed[until]))

        steps = sorted({*holds, *timed})
        first, *later = *steps, None
        explained = [
            replace(hold, ahead=ahead(step, until, hold.end - hold.start))
            for step, until in zip(steps, later, strict=True)
            if (hold := holds.get(step)) is not None
        ]
        way_in = ahead(0, first, late_in) if late_in > 0 else WayAhead()
        return way_in, explained

    def _ahead(self, leg: int, step: int, until: int | None, waited: int) -> WayAhead:
        way = self._ways[leg]
        stop = len(way) if until is None else bisect_left(way, until, key=_step)
        run = way[bisect_left(way, step, key=_step) : stop]
        near = self._near(run, waited)
        barred: list[Blocker] = []
        tightest: dict[tuple[str, bool], tuple[int, Use[Place], Use[Place], bool]] = {}
        for index, use in enumerate(run):
            is_near = index < near
            if isinstance(use, _Bar):
                if use.blocker.margin < waited and (is_near or use.blocker.is_fixed):
                    barred.append(replace(use.blocker, is_near=is_near))
            elif is_near or use.has_work:
                for margin, other in self._before(use, waited):
                    key = other.train, use.has_work
                    if key not in tightest or margin <= tightest[key][0]:
                        tightest[key] = margin, use, other, is_near
        blockers = (self._blocker(*each) for each in tightest.values())
        return WayAhead(blockers=(*barred, *blockers), runs_on=until is None)

    def _near(self, run: Sequence[Use[Place] | _Bar], waited: int) -> int:
        """How many uses lead to the one that kept the train longest, and on to a waiting place."""
        least, tightest = waited, None
        for index, use in enumerate(run):
            if (margin := self._margin(use, least)) < least:
                least, tightest = margin, index
            if tightest is not None and least <= ROUNDING:
                break
        if tightest is None:
            return 0
        onward = (each for each in run[tightest:] if isinstance(each, Use) and each.may_wait)
        return bisect_right(run, next(onward, run[-1]).step, key=_step)

    def _margin(self, use: Use[Place] | _Bar, within: int) -> int:
        if isinstance(use, _Bar):
            return use.blocker.margin
        return min((margin for margin, _ in self._before(use, within)), default=within)

    def _before(self, use: Use[Place], within: int) -> Iterator[tuple[int, Use[Place]]]:
        """Who freed the place less than so many seconds before the use, and how many."""
        queue, free = self._queues[use.place], self._free[use.place]
        for index in reversed(range(bisect_right(queue, _times(use), key=_times))):
            if use.start - free[index] >= within:
                return
            other = queue[index]
            if other.train == use.train or any(each in other.shared_in for each in use.shared_in):
                continue
            if use.start - other.free < within:
                yield max(0, use.start - other.free), other

    def _blocker(self, margin: int, use: Use[Place], other: Use[Place], is_near: bool) -> Blocker:
        return Blocker(
            cause=self._relation(use, other),
            train=other.train,
            area=self._area,
            place=self._name(use, other),
            margin=margin,
            since=other.start,
            until=other.end,
            is_near=is_near,
            is_fixed=use.has_work,
        )


def _step(use: Use[Place] | _Bar) -> int:
    return use.step


def _times(use: Use[Place]) -> tuple[int, int]:
    return use.start, use.end
