"""Getting standing trains out of each other's way.

A train that has not been routed stays where it is for ever, and the others go round it. Each train
that can leave does. When none can, one of those involved goes on to a refuge. The method only
gives orders and hears what came of them, so it works on one board and across areas alike.
"""

from collections.abc import Generator, Iterable
from random import Random
from typing import NamedTuple

ANYWHERE = -1

TOLERANCES = (2000, 0, 8000, 32_000, 128_000)
"""About how far, in seconds, a train may push others in a first plan, in the order to try. Some
pushing makes a far better plan; with none there is a way whenever the train can wait; and only a
train with fixed times needs the rest."""

_FURTHER_REFUGE_ODDS = 0.4
_ANYWHERE_ODDS = 0.1


class Order(NamedTuple):
    train: int
    refuges: int = 0
    """0 to leave; otherwise go to the last of so many refuges, or on to ANYWHERE at all."""


class Answer(NamedTuple):
    obeyed: bool
    in_the_way: tuple[int, ...] = ()


def untie(trains: Iterable[int], random: Random) -> Generator[Order, Answer, list[int]]:
    """Give orders until all the trains have left or none can move. Returns those that are left."""
    blockers: dict[int, tuple[int, ...]] = dict.fromkeys(trains, ())
    to_try = list(blockers)
    while blockers:
        if to_try:
            train = to_try.pop(0)
            answer = yield Order(train)
            if not answer.obeyed:
                blockers[train] = answer.in_the_way
                continue
            del blockers[train]
        else:
            moved = yield from _move_one(blockers, random)
            if moved is None:
                return list(blockers)
            train = moved
            to_try.append(train)
        to_try += [
            other
            for other, in_the_way in blockers.items()
            if (train in in_the_way or not in_the_way) and other not in to_try
        ]
        if not to_try and not any(each in blockers for way in blockers.values() for each in way):
            to_try = list(blockers)
    return []


def _move_one(
    blockers: dict[int, tuple[int, ...]], random: Random
) -> Generator[Order, Answer, int | None]:
    """Move some train on, if possible one that is in another's way, and to a refuge."""
    in_the_way = {train for way in blockers.values() for train in way}
    trains = sorted(blockers, key=lambda train: random.random() - (train in in_the_way))
    for train in trains:
        refuges = 1
        while random.random() < _FURTHER_REFUGE_ODDS:
            refuges += 1
        if (yield Order(train, ANYWHERE if random.random() < _ANYWHERE_ODDS else refuges)).obeyed:
            return train
    for train in trains:
        if (yield Order(train, ANYWHERE)).obeyed:
            return train
    return None
