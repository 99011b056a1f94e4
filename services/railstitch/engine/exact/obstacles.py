"""From trains that have no schedule to a few of them, and the places, that show why."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from railstitch.engine.exact.conflicts import Conflicts, Crowd
from railstitch.engine.exact.feasibility import untangle
from railstitch.engine.exact.groups import Group
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.relaxation import Relaxation
from railstitch.engine.exact.sat import Sat
from railstitch.engine.exact.watch import OutOfTimeError
from railstitch.engine.result import Obstacle


def explain(network: Network, sat: Sat, stuck: Group) -> Obstacle:
    """The group is a proof at every step, so the answer holds whenever time runs out."""
    if network.courses[stuck.trains[0]].operations:
        try:
            for smaller in _smaller_proofs(network, sat, stuck):
                stuck = smaller
        except OutOfTimeError:
            pass
    places = tuple(_places(stuck.conflicts))
    if stuck.conflicts.closed:
        return Obstacle(kind="closure", trains=stuck.trains, resources=places)
    deadlock = places and not any(_has_deadline(network, train) for train in stuck.trains)
    return Obstacle(
        kind="deadlock" if deadlock else "window", trains=stuck.trains, resources=places
    )


def _smaller_proofs(network: Network, sat: Sat, stuck: Group) -> Iterator[Group]:
    def refuted(group: Group) -> bool:
        return sat.satisfy(Relaxation(network, group.trains, group.conflicts, {}).model) is None

    def with_trains(trains: Sequence[int]) -> Group:
        return Group(tuple(trains), conflicts=stuck.conflicts.among(set(trains)))

    def with_places(places: Sequence[int]) -> Group:
        return replace(stuck, conflicts=_only_at(stuck.conflicts, set(places)))

    # The conflicts already known make a quick test. Looking for more can spare further trains.
    for test in (refuted, lambda group: not untangle(network, sat, group)):
        for stuck in _shrink(stuck.trains, with_trains, test):  # noqa: B020
            yield stuck
    if stuck.conflicts.closed:
        all_open = replace(stuck, conflicts=replace(stuck.conflicts, closed={}))
        if refuted(all_open):
            yield (stuck := all_open)
    if refuted(nowhere := with_places(())):
        yield nowhere
    else:
        yield from _shrink(_places(stuck.conflicts), with_places, refuted)


def _shrink(
    items: Sequence[int], group_of: Callable[[Sequence[int]], Group], stuck: Callable[[Group], bool]
) -> Iterator[Group]:
    """Leaves out halves, then quarters and so on, whenever the rest is still stuck."""
    size = len(items)
    while size > 1:
        size = (size + 1) // 2
        for end in range(len(items), 0, -size):
            rest = [*items[: max(0, end - size)], *items[end:]]
            if rest and stuck(group := group_of(rest)):
                items = rest
                yield group


def _places(conflicts: Conflicts) -> list[int]:
    places = {closure.resource for _, closure in conflicts.closed}
    return sorted(
        places.union(*(each.tracks for crowd in conflicts.all_crowds() for each in crowd))
    )


def _only_at(conflicts: Conflicts, places: set[int]) -> Conflicts:
    def is_there(crowd: Crowd) -> bool:
        return all(places.issuperset(each.tracks) for each in crowd)

    return Conflicts(
        crowds=dict.fromkeys(filter(is_there, conflicts.crowds)),
        tangles={each: None for each in conflicts.tangles if all(map(is_there, each))},
        closed={each: None for each in conflicts.closed if each[1].resource in places},
        rotations=conflicts.rotations,
    )


def _has_deadline(network: Network, train: int) -> bool:
    """Whether it must be anywhere by some time, other than where it begins."""
    own = network.problem.trains[train]
    entries = own.entries()
    return any(op.latest is not None for at, op in enumerate(own.operations) if at not in entries)
