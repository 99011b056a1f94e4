"""Parallel operations that differ only in their track, such as the tracks of a loop."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence

from railstitch.engine.problem import Claim, Operation

Twins = dict[int, int]
"""The operation that uses each track."""


def find_twins(
    operations: Sequence[Operation], ties: Mapping[int, Iterable[Hashable]], closed: Container[int]
) -> dict[int, Twins]:
    """Each set of interchangeable operations, under the first of them.

    They have the same `ties`, such as links. One on a track with a closure is not like the others.
    """
    predecessors = defaultdict(list)
    for index, operation in enumerate(operations):
        for successor in operation.successors:
            predecessors[successor].append(index)
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for index, operation in enumerate(operations):
        if operation.claims:
            own = frozenset(ties.get(index, ()))
            alike[operation._replace(claims=()), own, *predecessors[index]].append(index)
    found = (_twins(operations, each, closed) for each in alike.values() if len(each) > 1)
    return {min(twins.values()): twins for sets in found for twins in sets if len(twins) > 1}


def _twins(
    operations: Sequence[Operation], alike: list[int], closed: Container[int]
) -> list[Twins]:
    common = set.intersection(*(set(operations[index].claims) for index in alike))
    by_shape: dict[Claim, Twins] = defaultdict(dict)
    for index in alike:
        own = set(operations[index].claims) - common
        if len(own) == 1 and (claim := own.pop()).resource not in closed:
            by_shape[claim._replace(resource=0)].setdefault(claim.resource, index)
    return list(by_shape.values())
