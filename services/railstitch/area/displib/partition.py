"""Sharing clusters of resources among areas of like size, with few crossings between them."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Route = tuple[int, ...]
"""The clusters that a train passes, in order."""

_Neighbours = Sequence[Sequence[int]]

IMBALANCE_POWER = 3
"""Areas a quarter further apart in size must about halve the crossings to be preferred."""

RETURN_COST = 100
"""A train that comes back to an area counts as this many more crossings."""


class _Split(NamedTuple):
    side: list[int]
    areas: int
    """How many areas the side is to become."""


def partition(sizes: Sequence[int], routes: Sequence[Route], areas: int) -> list[int]:
    """The area of each cluster, numbered along the line from the end nearer the first cluster.

    There are fewer areas than asked for only if there are fewer clusters.
    """
    count = min(areas, len(sizes))
    traffic = Counter(routes)
    groups = list(_divide(list(range(len(sizes))), sizes, traffic, count))
    group_of = {cluster: index for index, group in enumerate(groups) for cluster in group}
    order = _along_the_line(_neighbours(count, _seen_as(traffic, group_of)))
    if 2 * order.index(group_of[0]) >= count:
        order.reverse()
    return [order.index(group_of[cluster]) for cluster in range(len(sizes))]


def _divide(
    clusters: list[int], sizes: Sequence[int], routes: Mapping[Route, int], areas: int
) -> Iterator[list[int]]:
    if areas == 1:
        yield clusters
        return
    local = _seen_as(routes, {cluster: index for index, cluster in enumerate(clusters)})
    split = _best_split([sizes[cluster] for cluster in clusters], local, areas)
    side = {clusters[index] for index in split.side}
    yield from _divide(sorted(side), sizes, routes, split.areas)
    yield from _divide(sorted(set(clusters) - side), sizes, routes, areas - split.areas)


def _seen_as(routes: Mapping[Route, int], numbers: Mapping[int, int]) -> Counter[Route]:
    """The routes under new numbers, without repeats and without the clusters that have none."""
    seen: Counter[Route] = Counter()
    for route, trains in routes.items():
        kept = (numbers[cluster] for cluster in route if cluster in numbers)
        seen[tuple(number for number, _ in groupby(kept))] += trains
    return seen


def _best_split(sizes: Sequence[int], routes: Mapping[Route, int], areas: int) -> _Split:
    neighbours = _neighbours(len(sizes), routes)
    there = _along_the_line(neighbours)
    back = _outwards_from(there[::-1], neighbours)
    sides = np.array([*_far_ends(there, neighbours), *_far_ends(back, neighbours)])
    shares = np.arange(1, areas)
    size, count = (sides * np.array(sizes)).sum(axis=1)[:, None], sides.sum(axis=1)[:, None]
    ratio = (size / shares) / ((sum(sizes) - size) / (areas - shares))
    imbalance = np.maximum(ratio, 1 / ratio)
    score = (1 + _crossings(sides, routes))[:, None] * imbalance**IMBALANCE_POWER
    score[(count < shares) | (len(sizes) - count < areas - shares)] = np.inf
    side, share = np.unravel_index(score.argmin(), score.shape)
    return _Split(np.flatnonzero(sides[side]).tolist(), int(shares[share]))


def _neighbours(count: int, routes: Iterable[Route]) -> _Neighbours:
    """For each cluster, those that some train passes just before or after it."""
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for one, other in {pair for route in routes for pair in pairwise(route)}:
        neighbours[one].add(other)
        neighbours[other].add(one)
    return [sorted(each) for each in neighbours]


def _along_the_line(neighbours: _Neighbours) -> list[int]:
    """The farthest point from anywhere is an end of the line; the order is by distance from one."""
    order = list(range(len(neighbours)))
    from_first = _outwards_from(order, neighbours)
    from_far_end = _outwards_from(from_first[::-1], neighbours)
    return _outwards_from(from_far_end[::-1], neighbours)


def _outwards_from(starts: Sequence[int], neighbours: _Neighbours) -> list[int]:
    """Breadth first from the first start, and from later ones for lines that it does not reach."""
    order: dict[int, None] = {}
    for start in starts:
        queue = deque([start])
        while queue:
            if (cluster := queue.popleft()) not in order:
                order[cluster] = None
                queue.extend(neighbours[cluster])
    return list(order)


def _far_ends(order: Sequence[int], neighbours: _Neighbours) -> Iterator[NDArray[np.bool_]]:
    """The sides worth trying: all from each cluster on, and only the branch that it begins."""
    taken = np.zeros(len(order), dtype=np.bool_)
    branch = np.arange(len(order))
    for cluster in reversed(order[1:]):
        for neighbour in neighbours[cluster]:
            if taken[neighbour]:
                branch[branch == branch[neighbour]] = cluster
        taken[cluster] = True
        yield taken.copy()
        if (branch[taken] != cluster).any():
            yield branch == cluster


def _crossings(sides: NDArray[np.bool_], routes: Mapping[Route, int]) -> NDArray[np.int64]:
    """For each side, how often trains would cross its edge, with the penalty for coming back."""
    total = np.zeros(len(sides), dtype=np.int64)
    by_cluster = np.ascontiguousarray(sides.T)
    for route, trains in routes.items():
        inside = by_cluster[list(route)]
        crossed = (inside[1:] != inside[:-1]).sum(axis=0)
        total += trains * (crossed + RETURN_COST * np.maximum(crossed - 1, 0))
    return total
