"""Gathers the clashes of one incident, so that a close follower is one fault and not twenty."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar


class User(Protocol):
    """A train's use of a resource."""

    @property
    def train(self) -> str: ...

    @property
    def block(self) -> int:
        """How far along the train's way it is."""


UserT = TypeVar("UserT", bound=User)


@dataclass(frozen=True)
class Clash(Generic[UserT]):
    """The second train comes too soon after the first."""

    first: UserT
    second: UserT
    overlap: bool
    """The first is still there. Otherwise it has left, but not long enough ago."""


def incidents(clashes: Iterable[Clash[UserT]]) -> Iterator[list[Clash[UserT]]]:
    """An incident is the clashes of one pair of trains over blocks that follow each other."""
    by_pair: dict[tuple[str, str], list[tuple[int, Clash[UserT]]]] = defaultdict(list)
    for clash in clashes:
        one, other = sorted((clash.first, clash.second), key=lambda user: user.train)
        by_pair[one.train, other.train].append((one.block, clash))

    for along_the_way in by_pair.values():
        along_the_way.sort(key=lambda entry: entry[0])
        incident: list[Clash[UserT]] = []
        previous = along_the_way[0][0]
        for block, clash in along_the_way:
            if block > previous + 1:
                yield incident
                incident = []
            incident.append(clash)
            previous = block
        yield incident
