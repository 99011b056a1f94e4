"""Where a DISPLIB train can be cut, and which resources must therefore stay together."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from railstitch.area.displib.timing import Operations
from railstitch.model.groups import Groups


class Segment(NamedTuple):
    """Consecutive operations of a train, of which each of its paths takes at least one."""

    start: int
    stop: int
    cluster: int


def segments_of(trains: Sequence[Operations]) -> list[list[Segment]]:
    """Each train's segments. Those that share a resource, however indirectly, share a cluster.

    Clusters are numbered from 0 without gaps. A train with no resources is put in the first.
    """
    pieces = [_with_resources(train) for train in trains]
    sharing = Groups()
    for train in pieces:
        for _, resources in train:
            for resource in resources[1:]:
                sharing.join(resources[0], resource)
    clusters: dict[Hashable, int] = {}
    segments = []
    for operations, train in zip(trains, pieces, strict=True):
        starts = [0, *(start for start, _ in train[1:]), len(operations)]
        found = [clusters.setdefault(sharing.of(used[0]), len(clusters)) for _, used in train]
        spans = zip(pairwise(starts), found or [0], strict=True)
        segments.append([Segment(start, stop, cluster) for (start, stop), cluster in spans])
    return segments


def _with_resources(operations: Operations) -> list[tuple[int, list[str]]]:
    """The first index and the resources of each piece between cuts that has any."""
    pieces = []
    for start, stop in pairwise([0, *_cuts(operations), len(operations)]):
        resources = [use.resource for each in operations[start:stop] for use in each.resources]
        if resources:
            pieces.append((start, resources))
    return pieces


def _cuts(operations: Operations) -> list[int]:
    """The indices before which to cut.

    All edges over a cut share their source or their target, so that the choice of a boundary track
    binds only one side. No edge goes over two cuts, so that every path passes every piece.
    """
    barred = _within_own_release(operations)
    cuts: list[int] = []
    over: list[tuple[int, int]] = []
    for index in range(1, len(operations)):
        over = [edge for edge in over if edge[1] >= index]
        over += [(index - 1, target) for target in operations[index - 1].successors]
        if not over or barred[index] or (cuts and over[0][0] < cuts[-1]):
            continue
        if over[0][0] == over[-1][0] or all(target == over[0][1] for _, target in over):
            cuts.append(index)
    return cuts


def _within_own_release(operations: Operations) -> list[bool]:
    """For each index, whether the train could be on its way back to a resource not yet released.

    Cut there, it would be two trains to that resource's area, and stand in its own way.
    """
    uses = defaultdict(list)
    for index, operation in enumerate(operations):
        for use in operation.resources:
            uses[use.resource].append((index, use.release_time))
    changes = [0] * (len(operations) + 1)
    apart = [
        (first, release, second)
        for each in uses.values()
        for (one, (first, release)), (other, (second, _)) in combinations(enumerate(each), 2)
        if release and second - first > other - one
    ]
    elapsed = _least_elapsed(operations) if apart else []
    for first, release, second in apart:
        if _may_return_within(release, elapsed, operations[first].successors, second):
            changes[first + 1] += 1
            changes[second + 1] -= 1
    return [depth > 0 for depth in accumulate(changes)]


def _may_return_within(seconds: int, elapsed: list[int], left_by: Iterable[int], back: int) -> bool:
    return any(elapsed[back] - elapsed[each] < seconds for each in left_by if each < back)


def _least_elapsed(operations: Operations) -> list[int]:
    """The least running time from the entry to each operation's start."""
    elapsed: dict[int, int] = {}
    for index, operation in enumerate(operations):
        end = elapsed.setdefault(index, 0) + operation.min_duration
        for successor in operation.successors:
            elapsed[successor] = min(end, elapsed.get(successor, end))
    return [elapsed[index] for index in range(len(operations))]
