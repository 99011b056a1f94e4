"""Proving that standing trains can never get past each other, however long they take.

Time is left out: a train moves step by step, and holds only what it surely holds. Every real
schedule gives such a sequence of steps, so where there is none there is no schedule.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from railstitch.engine.problem import Operation, Problem, Train
from railstitch.engine.result import Obstacle

_MOST_STATES = 3000
_OUTSIDE = 0
_GONE = -1


@dataclass(frozen=True)
class _Steps:
    """A train's steps, with resources as sets of bits. Step 0 is outside."""

    takes: list[int]
    holds: list[int]
    onward: list[list[int]]
    standing: int
    """The step at which its first operation starts."""


def prove_deadlock(
    problem: Problem,
    stuck: Mapping[int, Iterable[int]],
    most_trains: int,
    is_up: Callable[[], bool],
) -> Obstacle | None:
    """Look for a proof among standing trains, each given with those found in its way."""
    pairs = sorted({(min(a, b), max(a, b)) for a, others in stuck.items() for b in others})
    steps = {train: _steps(problem.trains[train]) for pair in pairs for train in pair}

    def is_proof(group: Sequence[int]) -> bool:
        start = tuple(steps[train].standing for train in group)
        is_fair = not is_up() and _stand_together([problem.trains[train] for train in group])
        return is_fair and _is_hopeless([steps[train] for train in group], start)

    clusters = (each for each in _clusters(pairs) if len(each) <= most_trains)
    group = next(filter(is_proof, [*pairs, *clusters]), None)
    if group is None:
        return None
    for train in group:
        rest = tuple(other for other in group if other != train)
        if len(rest) > 1 and is_proof(rest):
            group = rest
    entries = [problem.trains[train].operations[0] for train in group]
    resources = [claim.resource for entry in entries for claim in entry.claims[:1]]
    return Obstacle(kind="deadlock", trains=group, resources=tuple(dict.fromkeys(resources)))


def must_leave_first(standing: Train, visitor: Train) -> bool:
    """Whether it is proven that the visitor cannot come in until the standing train is out."""
    trains = [_steps(standing), _steps(visitor)]
    start = (trains[0].standing, _OUTSIDE)
    return not _can_slip_by(visitor, standing) and _is_hopeless(trains, start)


def _clusters(pairs: Iterable[tuple[int, int]]) -> list[tuple[int, ...]]:
    clusters: list[set[int]] = []
    for pair in pairs:
        touched = [cluster for cluster in clusters if cluster.intersection(pair)]
        clusters = [cluster for cluster in clusters if cluster not in touched]
        clusters.append(set(pair).union(*touched))
    return sorted((tuple(sorted(each)) for each in clusters if len(each) > 2), key=len)


def _stand_together(trains: Sequence[Train]) -> bool:
    return not any(_can_slip_by(a, b) for a in trains for b in trains if a is not b)


def _can_slip_by(train: Train, standing: Train) -> bool:
    """Whether the train might be over and off the other's place before the other is there."""
    entry = standing.operations[0]
    taken = {claim.resource: entry.earliest + claim.begin for claim in entry.claims}
    ready: dict[int, int] = {}
    for index, operation in enumerate(train.operations):
        start = max(operation.earliest, ready.get(index, operation.earliest))
        end = start + operation.duration
        for successor in operation.successors:
            ready[successor] = min(end, ready.get(successor, end))
        for claim in operation.claims:
            off = (start if claim.from_start else end) + claim.end
            if claim.resource in taken and off <= taken[claim.resource]:
                return True
    return False


def _steps(train: Train) -> _Steps:
    takes, holds = [0], [0]
    onward: list[list[int]] = [[]]
    first, last = [], []
    for operation in train.operations:
        first.append(len(takes))
        for taken, held in _within(operation):
            takes.append(taken)
            holds.append(held)
            onward.append([len(takes)])
        last.append(len(takes) - 1)
    onward[_OUTSIDE] = [first[entry] for entry in train.entries()]
    for step, operation in zip(last, train.operations, strict=True):
        onward[step] = [first[successor] for successor in operation.successors]
    return _Steps(takes, holds, onward, standing=first[0])


def _within(operation: Operation) -> Iterable[tuple[int, int]]:
    """What is taken at each offset where claims begin, and is then held until the next."""
    claims = [claim for claim in operation.claims if 0 <= claim.begin < max(1, operation.duration)]
    claims = [claim for claim in claims if claim.from_start or claim.end >= 0]
    offsets = sorted({0, *(claim.begin for claim in claims)})
    for offset, following in zip(offsets, [*offsets[1:], None], strict=True):
        begun = [claim for claim in claims if claim.begin <= offset]
        held = [
            claim
            for claim in begun
            if not claim.from_start or (following is not None and claim.end > following)
        ]
        taken = [claim for claim in begun if claim.begin == offset]
        yield sum(1 << each.resource for each in taken), sum(1 << each.resource for each in held)


def _is_hopeless(trains: Sequence[_Steps], start: tuple[int, ...]) -> bool:
    """Whether no order of steps gets all out. No train may leave while another is outside."""
    seen, open_states = {start}, [start]
    while open_states:
        state = _without_those_that_can_leave(trains, open_states.pop())
        if all(step == _GONE for step in state) or len(seen) > _MOST_STATES:
            return False
        for index, step in enumerate(state):
            if step == _GONE:
                continue
            train, blocked = trains[index], _held_by_others(trains, state, index)
            for onward in train.onward[step]:
                is_early = _OUTSIDE in state and step != _OUTSIDE and not train.onward[onward]
                after = (*state[:index], onward, *state[index + 1 :])
                if not is_early and not train.takes[onward] & blocked and after not in seen:
                    seen.add(after)
                    open_states.append(after)
    return True


def _held_by_others(trains: Sequence[_Steps], state: Sequence[int], index: int) -> int:
    held = 0
    for other, step in enumerate(state):
        if other != index and step != _GONE:
            held |= trains[other].holds[step]
    return held


def _without_those_that_can_leave(
    trains: Sequence[_Steps], state: tuple[int, ...]
) -> tuple[int, ...]:
    """A train that can get out while the others stay put may as well: that only makes room."""
    if _OUTSIDE in state:
        return state
    for index, step in enumerate(state):
        if step != _GONE and _can_leave(trains[index], step, _held_by_others(trains, state, index)):
            return _without_those_that_can_leave(
                trains, (*state[:index], _GONE, *state[index + 1 :])
            )
    return state


def _can_leave(train: _Steps, start: int, blocked: int) -> bool:
    seen, open_steps = {start}, [start]
    while open_steps:
        step = open_steps.pop()
        if not train.onward[step]:
            return True
        for onward in train.onward[step]:
            if onward not in seen and not train.takes[onward] & blocked:
                seen.add(onward)
                open_steps.append(onward)
    return False
