"""All areas' pieces as one problem, for planning a corridor centrally."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, product
from typing import NamedTuple

from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Claim, Link, Operation, Problem, Schedule, Start, Train
from railstitch.engine.pruning import on_a_path, renumbered
from railstitch.model.errors import InputError, Mistake

Journey = Sequence[tuple[str, int]]
"""One train's legs in order: the area, and the leg's index in that area's piece."""


class _Member(NamedTuple):
    """An operation of a piece. At a crossing, one from each side make one joined operation."""

    area: str
    leg: int
    operation: int


_Members = tuple[_Member, ...]


@dataclass(frozen=True)
class Joined:
    """The problem has one train for each journey, and costs the sum of what the pieces cost."""

    problem: Problem
    _members: Sequence[Sequence[_Members]]
    _leg_counts: Mapping[str, int]

    def split(self, schedule: Schedule) -> dict[str, Schedule]:
        """Each piece's share of a schedule of the joined problem."""
        paths: dict[str, list[list[Start]]] = {
            area: [[] for _ in range(count)] for area, count in self._leg_counts.items()
        }
        for members, path in zip(self._members, schedule, strict=True):
            for start in path:
                for area, leg, operation in members[start.operation]:
                    paths[area][leg].append(Start(operation, start.time, start.order))
        return {area: tuple(map(tuple, legs)) for area, legs in paths.items()}


def join(pieces: Mapping[str, Piece], journeys: Sequence[Journey]) -> Joined:
    """Every leg must be in one journey. Raises InputError if a train's legs do not join up."""
    leg_counts = {area: len(piece.problem.trains) for area, piece in pieces.items()}
    all_legs = [(area, leg) for area, count in leg_counts.items() for leg in range(count)]
    if sorted(leg for journey in journeys for leg in journey) != sorted(all_legs):
        raise ValueError("the journeys must hold each leg of each piece exactly once")
    firsts = [0, *accumulate(len(piece.problem.resources) for piece in pieces.values())][:-1]
    shifts = dict(zip(pieces, firsts, strict=True))
    joined = [_JourneyGraph(pieces, shifts, journey).train() for journey in journeys]
    members = [each for _, each in joined]
    problem = Problem(
        trains=tuple(train for train, _ in joined),
        resources=tuple(
            f"{name} in {area}" for area in pieces for name in pieces[area].problem.resources
        ),
        closures=tuple(
            closure._replace(resource=closure.resource + shifts[area])
            for area in pieces
            for closure in pieces[area].problem.closures
        ),
        links=tuple(_links(pieces, members)),
    )
    return Joined(problem, members, leg_counts)


class _JourneyGraph:
    """One train's legs end to end, each exit merged with each entry on its boundary track."""

    def __init__(
        self, pieces: Mapping[str, Piece], shifts: Mapping[str, int], journey: Journey
    ) -> None:
        self._shifts = shifts
        self._journey = journey
        self._trains = [pieces[area].problem.trains[leg] for area, leg in journey]
        self._gates = [pieces[area].gates[leg] for area, leg in journey]
        self._members: list[_Members] = []
        self._operations: list[Operation] = []
        self._last_stages: list[int] = []
        self._beginning_with: dict[tuple[int, int], list[int]] = defaultdict(list)

    def train(self) -> tuple[Train, list[_Members]]:
        for stage, train in enumerate(self._trains):
            for index in range(len(train.operations)):
                if stage == 0 or index not in self._gates[stage].entries:
                    self._add_all(stage, index)
        successors = [
            [each for index in operation.successors for each in self._beginning_with[stage, index]]
            for operation, stage in zip(self._operations, self._last_stages, strict=True)
        ]
        first = self._trains[0]
        entries = [each for index in first.entries() for each in self._beginning_with[0, index]]
        exits = {index for index, each in enumerate(self._operations) if not each.successors}
        numbers = on_a_path(successors, entries, exits)
        if not numbers:
            raise self._refusal()
        operations = renumbered(self._operations, successors, numbers)
        return Train(first.name, operations), [self._members[index] for index in numbers]

    def _add_all(self, stage: int, index: int) -> None:
        for members, operation in self._joined(stage, index):
            self._beginning_with[stage, index].append(len(self._operations))
            self._operations.append(operation)
            self._members.append(members)
            self._last_stages.append(stage + len(members) - 1)

    def _joined(self, stage: int, index: int) -> Iterator[tuple[_Members, Operation]]:
        """The operations that begin with this one. Their successors are still their last leg's."""
        area, leg = self._journey[stage]
        member = _Member(area, leg, index)
        operation = _shifted(self._trains[stage].operations[index], self._shifts[area])
        if operation.successors or stage == len(self._journey) - 1:
            yield (member,), operation
            return
        for entry, track in self._gates[stage + 1].entries.items():
            if track == self._gates[stage].exits[index]:
                for members, entering in self._joined(stage + 1, entry):
                    yield (member, *members), _merged(operation, entering)

    def _refusal(self) -> InputError:
        areas = ", ".join(area for area, _ in self._journey)
        cause = (
            f"train {self._trains[0].name} has no route through {areas} that keeps to one track "
            "at each boundary. Compare the boundary tracks and the permissions of those areas."
        )
        return InputError([Mistake(self._journey[0][0], cause)])


def _shifted(operation: Operation, shift: int) -> Operation:
    if not shift:
        return operation
    claims = [Claim(c.resource + shift, c.begin, c.end, c.from_start) for c in operation.claims]
    return operation._replace(claims=tuple(claims))


def _merged(leaving: Operation, entering: Operation) -> Operation:
    """Both start at the crossing, so as one operation no time can pass between them."""
    limits = [each.latest for each in (leaving, entering) if each.latest is not None]
    return entering._replace(
        earliest=max(leaving.earliest, entering.earliest),
        latest=min(limits, default=None),
        claims=leaving.claims + entering.claims,
        costs=leaving.costs + entering.costs,
        charge=leaving.charge + entering.charge,
    )


def _links(pieces: Mapping[str, Piece], members: Sequence[Sequence[_Members]]) -> Iterator[Link]:
    """A link holds between every two joined operations that its own have become part of."""
    if not any(piece.problem.links for piece in pieces.values()):
        return
    places = defaultdict(list)
    for train, operations in enumerate(members):
        for operation, parts in enumerate(operations):
            for member in parts:
                places[member].append((train, operation))
    for area, piece in pieces.items():
        for link in piece.problem.links:
            firsts = places[_Member(area, link.first_train, link.first_operation)]
            seconds = places[_Member(area, link.second_train, link.second_operation)]
            for first, second in product(firsts, seconds):
                yield Link(*first, *second, link.lag)
