"""DISPLIB's trains as routes over places. Resources that are alternatives make one place."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.groups import Groups
from railstitch.model.plan import Event


@dataclass
class Step:
    """The operations from when a train takes new resources until it next does."""

    resources: tuple[str, ...]
    places: tuple[str, ...]
    events: list[Event] = field(default_factory=list)
    duration: int = 0


def parallel_tracks(problem: Displib) -> dict[str, str]:
    """Each resource's place, named after one of the resources there."""
    places = Groups()
    for operations in problem.trains:
        for first, *others in _alternatives(operations):
            for other in others:
                places.join(first, other)
    resources = (use.resource for ops in problem.trains for op in ops for use in op.resources)
    return {resource: str(places.of(resource)) for resource in dict.fromkeys(resources)}


def _alternatives(operations: Sequence[DisplibOperation]) -> Iterable[list[str]]:
    """The resources taken by operations that lie equally far from both the entry and the exit."""
    from_entry, to_exit = [0] * len(operations), [0] * len(operations)
    taken = [{use.resource for use in operation.resources} for operation in operations]
    for index, operation in enumerate(operations):
        for later in operation.successors:
            from_entry[later] = max(from_entry[later], from_entry[index] + 1)
            taken[later].difference_update(use.resource for use in operation.resources)
    for index in reversed(range(len(operations))):
        later_ones = operations[index].successors
        to_exit[index] = max((to_exit[later] + 1 for later in later_ones), default=0)
    abreast: dict[tuple[int, int], list[str]] = defaultdict(list)
    for index, resources in enumerate(taken):
        if len(resources) == 1:
            abreast[from_entry[index], to_exit[index]] += resources
    return abreast.values()


def route_of(
    operations: Sequence[DisplibOperation], events: Iterable[Event], places: Mapping[str, str]
) -> list[Step]:
    """Operations before the train takes its first resource belong to no step."""
    steps: list[Step] = []
    held: tuple[str, ...] = ()
    for event in events:
        operation = operations[event.operation]
        resources = tuple(dict.fromkeys(use.resource for use in operation.resources))
        taken = tuple(resource for resource in resources if resource not in held)
        if taken:
            steps.append(Step(taken, tuple(dict.fromkeys(places[each] for each in taken))))
        if steps:
            steps[-1].events.append(event)
            steps[-1].duration += operation.min_duration
        held = resources
    return steps
