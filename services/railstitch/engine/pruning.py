"""Taking the dead ends out of a train's graph of operations."""

from collections.abc import Container, Iterable, Mapping, Sequence

from railstitch.engine.problem import Operation


def on_a_path(
    successors: Sequence[Sequence[int]], entries: Iterable[int], exits: Container[int]
) -> dict[int, int]:
    """A new number, in the old order, for each operation between some entry and some exit."""
    leads_out = [False] * len(successors)
    for index in reversed(range(len(successors))):
        leads_out[index] = index in exits or any(leads_out[each] for each in successors[index])
    reached = set(entries)
    numbers: dict[int, int] = {}
    for index, following in enumerate(successors):
        if leads_out[index] and index in reached:
            numbers[index] = len(numbers)
            reached.update(following)
    return numbers


def renumbered(
    operations: Sequence[Operation] | Mapping[int, Operation],
    successors: Sequence[Sequence[int]] | Mapping[int, Sequence[int]],
    numbers: dict[int, int],
) -> tuple[Operation, ...]:
    """The operations that have a new number, each with those of its `successors` that have one."""
    return tuple(
        operations[index]._replace(
            successors=tuple([numbers[each] for each in successors[index] if each in numbers])
        )
        for index in numbers
    )
