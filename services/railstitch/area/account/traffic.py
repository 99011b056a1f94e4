"""Who used each place of an area when, and so what lay in a train's way."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from railstitch.model.account import ROUNDING, Blocker, Stand, WayAhead
from railstitch.model.holds import Cause

Place = TypeVar("Place", bound=Hashable)


class Use(NamedTuple, Generic[Place]):
    """A train on a track, a node or a DISPLIB resource."""

    place: Place
    train: str
    leg: int
    step: int
    """Counts along the train's way. Below 0 for what it stands on when the plan starts."""
    start: int
    end: int
    free: int
    """When the next train may come."""
    may_wait: bool
    """The train could have been held here instead."""
    has_work: bool = False


class Closed(NamedTuple):
    start: int
    end: int
    reason: str


class Traffic(Generic[Place]):
    """`name` words a place. `relation` tells how the train of a later use stands to an earlier."""

    def __init__(
        self,
        area: str,
        uses: Iterable[Use[Place]],
        closures: Mapping[Place, Sequence[Closed]],
        name: Callable[[Place], str],
        relation: Callable[[Use[Place], Use[Place]], Cause],
    ) -> None:
        self._area, self._closures, self._name, self._relation = area, closures, name, relation
        self._queues: dict[Place, list[Use[Place]]] = defaultdict(list)
        self._ways: dict[int, list[Use[Place]]] = defaultdict(list)
        for use in uses:
            self._queues[use.place].append(use)
            self._ways[use.leg].append(use)
        for queue in self._queues.values():
            queue.sort(key=_times)
        for way in self._ways.values():
            way.sort(key=_step)

    def explain(
        self, leg: int, holds: Mapping[int, Stand], late_in: int
    ) -> tuple[WayAhead, list[Stand]]:
        """The train's way in, and its holds, each with its way ahead.

        `holds` are keyed by the step that follows. `late_in` is how late it came over a boundary,
        which is the longest that it can have been held for this area.
        """
        steps = sorted(holds)
        first, *later = *steps, None
        explained = [
            replace(hold, ahead=self._ahead(leg, step, until, hold.end - hold.start))
            for step, until, hold in zip(steps, later, map(holds.__getitem__, steps), strict=True)
        ]
        way_in = self._ahead(leg, 0, first, late_in) if late_in > 0 else WayAhead()
        return way_in, explained

    def _ahead(self, leg: int, step: int, until: int | None, waited: int) -> WayAhead:
        way = self._ways[leg]
        stop = len(way) if until is None else bisect_left(way, until, key=_step)
        run = way[bisect_left(way, step, key=_step) : stop]
        near = self._near(run, waited)
        tightest: dict[Hashable, tuple[int, Use[Place], Use[Place] | Closed, bool]] = {}
        for index, use in enumerate(run):
            is_near = index < near
            if not (is_near or use.has_work or use.place in self._closures):
                continue
            for margin, other in self._before(use, waited):
                key = (other.train, use.has_work) if isinstance(other, Use) else other
                is_tighter = key not in tightest or margin <= tightest[key][0]
                if is_tighter and (is_near or _is_fixed(use, other)):
                    tightest[key] = margin, use, other, is_near
        blockers = (self._blocker(*each) for each in tightest.values())
        return WayAhead(blockers=tuple(blockers), runs_on=until is None)

    def _near(self, run: Sequence[Use[Place]], waited: int) -> int:
        """How many uses lead to the one that kept the train longest, and on to a waiting place."""
        least, tightest = waited, None
        for index, use in enumerate(run):
            for margin, _ in self._before(use, least):
                if margin < least:
                    least, tightest = margin, index
            if tightest is not None and least <= ROUNDING:
                break
        if tightest is None:
            return 0
        refuge = next((each for each in run[tightest:] if each.may_wait), run[-1])
        return bisect_right(run, refuge.step, key=_step)

    def _before(self, use: Use[Place], within: int) -> Iterator[tuple[int, Use[Place] | Closed]]:
        """What freed the place less than so many seconds before the use, and how many."""
        for closed in self._closures.get(use.place, ()):
            if 0 <= use.start - closed.end < within:
                yield use.start - closed.end, closed
        queue = self._queues[use.place]
        for index in reversed(range(bisect_right(queue, _times(use), key=_times))):
            other = queue[index]
            if other.train != use.train:
                if use.start - other.free >= within:
                    return
                yield max(0, use.start - other.free), other

    def _blocker(
        self, margin: int, use: Use[Place], other: Use[Place] | Closed, is_near: bool
    ) -> Blocker:
        return Blocker(
            cause=self._relation(use, other) if isinstance(other, Use) else Cause.CLOSURE,
            train=other.train if isinstance(other, Use) else "",
            area=self._area,
            place=self._name(use.place),
            detail="" if isinstance(other, Use) else other.reason,
            margin=margin,
            since=other.start,
            until=other.end,
            is_near=is_near,
            is_fixed=_is_fixed(use, other),
        )


def _is_fixed(use: Use[Place], other: Use[Place] | Closed) -> bool:
    return use.has_work or isinstance(other, Closed)


def _step(use: Use[Place]) -> int:
    return use.step


def _times(use: Use[Place]) -> tuple[int, int]:
    return use.start, use.end
