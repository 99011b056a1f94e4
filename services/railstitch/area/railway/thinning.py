"""Leaving out claims that keep no two trains apart which other claims do not.

A route takes all its circuits at once. So two routes that run together for a while clash on the
last circuit that they share whenever they clash on an earlier one.
"""

from collections import defaultdict
from collections.abc import Sequence, Set

from railstitch.engine.problem import Claim, Operation

_Use = tuple[int, tuple[Claim, ...]]
"""The duration and the claims of operations that are alike in these."""


def thin_claims(trains: Sequence[list[Operation]], closed: Set[int]) -> None:
    """Changes the trains' operations. The schedules without a conflict stay the same.

    What may be closed covers nothing, since a live plan can excuse a train from it.
    """
    uses = {(each.duration, each.claims) for operations in trains for each in operations}
    kept = {use: {claim.resource: claim for claim in use[1]} for use in uses}
    users: dict[int, list[_Use]] = defaultdict(list)
    for use in uses:
        for claim in use[1]:
            users[claim.resource].append(use)
    for resource in sorted(users.keys() - closed):
        covers = [_covering(use[0], kept[use], resource) - closed for use in users[resource]]
        kinds = set(covers)
        needless = {one for one in kinds if all(one & other for other in kinds)}
        for use, cover in zip(users[resource], covers, strict=True):
            if cover in needless:
                del kept[use][resource]
    thinned = {use: tuple(claims.values()) for use, claims in kept.items()}
    for operations in trains:
        operations[:] = [e._replace(claims=thinned[e.duration, e.claims]) for e in operations]


def _covering(duration: int, claims: dict[int, Claim], resource: int) -> frozenset[int]:
    """The operation's other resources that it holds for all the time that it holds this one."""
    inner = claims[resource]
    return frozenset(
        outer.resource
        for outer in claims.values()
        if outer is not inner and outer.begin <= inner.begin and _outlasts(duration, outer, inner)
    )


def _outlasts(duration: int, outer: Claim, inner: Claim) -> bool:
    if outer.from_start == inner.from_start:
        return outer.end >= inner.end
    return inner.from_start and duration + outer.end >= inner.end
