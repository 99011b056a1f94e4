"""A train's claims, joined over consecutive operations and put in terms of layers."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from railstitch.engine.exact.course import Course
from railstitch.engine.problem import Claim, Problem


class Moment(NamedTuple):
    """A time at an offset from a layer's."""

    layer: int
    offset: int
    ordered: bool
    """Whether it is the start itself, and so has its place in the order within the second."""


@dataclass(eq=False, slots=True)
class Occupation:
    """If the train uses any of the operations, it fills one of the tracks from begin to end."""

    train: int
    tracks: tuple[int, ...]
    operations: frozenset[int]
    begin: Moment
    end: Moment | None
    """None is never."""


class Precedence(NamedTuple):
    """One train's layer comes at least `lag` before another's."""

    first_train: int
    first_layer: int
    second_train: int
    second_layer: int
    lag: int
    handover: bool
    """With no lag, but strictly before it in the order within the second."""


def precedence(first: Occupation, second: Occupation) -> Precedence | None:
    """What it takes for the first to be over before the second begins, if it ever is."""
    end, begin = first.end, second.begin
    if end is None:
        return None
    lag, handover = end.offset - begin.offset, end.ordered and begin.ordered
    return Precedence(first.train, end.layer, second.train, begin.layer, lag, handover)


def leaky_resources(problem: Problem) -> set[int]:
    """Where a claim of no length and no order can slip between two claims of another train."""
    return {
        claim.resource
        for train in problem.trains
        for operation in train.operations
        for claim in operation.claims
        if claim.begin and not claim.from_start and claim.begin >= operation.duration + claim.end
    }


def occupations_of(courses: Iterable[Course], leaky: Container[int]) -> Iterator[list[Occupation]]:
    """Trains that run alike at other times of day, as in a timetable, are worked out once."""
    known: dict[Hashable, list[Occupation]] = {}
    for course in courses:
        steps = [
            (at, op.duration, op.successors, op.claims) for at, op in course.operations.items()
        ]
        shape = *steps, *((at, *tracks) for at, tracks in course.twins.items())
        if (alike := known.get(shape)) is None:
            yield known.setdefault(shape, _joined_claims(course, leaky))
        else:
            yield [Occupation(course.index, o.tracks, o.operations, o.begin, o.end) for o in alike]


def _joined_claims(course: Course, leaky: Container[int]) -> list[Occupation]:
    """Each claim is widened over the neighbours that are sure to keep its resource."""
    claims = {at: _claims_by_tracks(course, at) for at in course.operations}
    begins: dict[tuple[int, tuple[int, ...]], Moment] = {}
    ends: dict[tuple[int, tuple[int, ...]], Moment | None] = {}

    def joined(tracks: tuple[int, ...], arcs: Iterable[tuple[int, int]]) -> bool:
        return (
            len(tracks) == 1
            and tracks[0] not in leaky
            and all(
                _continues(course, at, claims[at].get(tracks), to, claims[to].get(tracks))
                for at, to in arcs
            )
        )

    for at, before in course.predecessors.items():
        for tracks, claim in claims[at].items():
            begins[at, tracks] = Moment(course.layer[at], claim.begin, claim.begin == 0)
            if before and joined(tracks, ((each, at) for each in before)):
                wider_begins = {begins[each, tracks] for each in before}
                if len(wider_begins) == 1:
                    begins[at, tracks] = wider_begins.pop()
    for at, operation in reversed(course.operations.items()):
        for tracks, claim in claims[at].items():
            ends[at, tracks] = _end(course, at, claim)
            after = operation.successors
            if after and joined(tracks, ((at, each) for each in after)):
                wider_ends = {ends[each, tracks] for each in after}
                if len(wider_ends) == 1:
                    ends[at, tracks] = wider_ends.pop()

    users = defaultdict(list)
    for (at, tracks), begin in begins.items():
        users[tracks, begin, ends[at, tracks], at if len(tracks) > 1 else None].append(at)
    return [
        Occupation(course.index, tracks, frozenset(operations), begin, end)
        for (tracks, begin, end, _), operations in users.items()
    ]


def _claims_by_tracks(course: Course, at: int) -> dict[tuple[int, ...], Claim]:
    choice = tuple(sorted(course.twins.get(at, ())))
    return {
        choice if claim.resource in choice else (claim.resource,): claim
        for claim in course.operations[at].claims
    }


def _end(course: Course, at: int, claim: Claim) -> Moment | None:
    if claim.from_start:
        return Moment(course.layer[at], claim.end, ordered=False)
    layer = course.end_layer(at)
    return None if layer is None else Moment(layer, claim.end, claim.end == 0)


def _continues(course: Course, at: int, old: Claim | None, to: int, new: Claim | None) -> bool:
    """Whether the next operation's claim carries this one on, with no gap and no step back."""
    if old is None or new is None or old.from_start or new.from_start:
        return False
    first, second = course.operations[at], course.operations[to]
    return (
        new.begin <= 0 <= min(old.end, new.end)
        and (old.begin < first.duration + new.begin or old.begin <= new.begin)
        and (old.end < second.duration + new.end or old.end <= new.end)
    )
