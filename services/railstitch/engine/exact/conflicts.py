"""Finding what keeps some runs from being a schedule, and giving out the tracks if nothing does."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from operator import attrgetter
from typing import NamedTuple

from railstitch.engine.exact.network import Network
from railstitch.engine.exact.occupations import Occupation, Precedence
from railstitch.engine.exact.platforming import (
    Spell,
    Tracks,
    fewest_meetings,
    give_tracks,
    overfull,
)
from railstitch.engine.exact.runs import Runs, Stay
from railstitch.engine.problem import Closure, Link

Crowd = tuple[Occupation, ...]
"""Occupations of different trains, in order of train.

They have too few tracks between them, so one must be over before another begins. For two that is a
plain conflict, and for more the clique cut of a station's capacity.
"""

Tangle = tuple[Crowd, ...]
"""Pairs that cannot all meet: there are tracks enough at every moment, but none to stay on."""

_NEVER = (math.inf,)


class Rotation(NamedTuple):
    """Handovers that would each have to come before the next, round a circle."""

    handovers: tuple[Precedence, ...]
    arcs: tuple[tuple[int, int | None, int], ...]
    """The (train, operation, successor) that make skipped layers a part of the circle. An entry
    is the successor of None."""


@dataclass
class Conflicts:
    """Dictionaries stand for sets, to keep one order from run to run."""

    crowds: dict[Crowd, None] = field(default_factory=dict)
    tangles: dict[Tangle, None] = field(default_factory=dict)
    closed: dict[tuple[Occupation, Closure], None] = field(default_factory=dict)
    rotations: dict[Rotation, None] = field(default_factory=dict)
    links: dict[Link, None] = field(default_factory=dict)

    def __len__(self) -> int:
        return sum(len(kind) for kind in vars(self).values())

    def add(self, other: "Conflicts") -> None:
        self.crowds |= other.crowds
        self.tangles |= other.tangles
        self.closed |= other.closed
        self.rotations |= other.rotations
        self.links |= other.links

    def among(self, trains: Container[int]) -> "Conflicts":
        return Conflicts(
            {crowd: None for crowd in self.crowds if all(each.train in trains for each in crowd)},
            {
                tangle: None
                for tangle in self.tangles
                if all(each.train in trains for pair in tangle for each in pair)
            },
            {closed: None for closed in self.closed if closed[0].train in trains},
            {
                rotation: None
                for rotation in self.rotations
                if all(each.first_train in trains for each in rotation.handovers)
            },
        )

    def all_crowds(self) -> Iterator[Crowd]:
        yield from self.crowds
        yield from (pair for tangle in self.tangles for pair in tangle)

    def meetings(self) -> Iterator[tuple[int, int]]:
        """The pairs of trains involved, once for each conflict."""
        for crowd in self.all_crowds():
            yield from combinations((each.train for each in crowd), 2)
        yield from ((link.first_train, link.second_train) for link in self.links)


def crowd_of(*occupations: Occupation) -> Crowd:
    return tuple(sorted(occupations, key=lambda each: each.train))


def inspect(network: Network, runs: Runs) -> tuple[Conflicts, Tracks]:
    """The conflicts and, if there are none, a track for each occupation that has a choice."""
    found = Conflicts(links=dict.fromkeys(_broken_links(network, runs)))
    tracks: Tracks = {}
    for stays in _stays_by_yard(network, runs):
        network.check()
        if network.closures:
            found.closed |= dict.fromkeys(_in_closures(network, stays))
        for spell in _busy_spells(stays):
            crowds = [
                crowd_of(arrival, *rest)
                for arrival, others in spell
                if others
                for rest in overfull(arrival, others)
            ]
            found.crowds |= dict.fromkeys(crowds)
            if crowds or not (preferred := _preferred(spell, runs)):
                continue
            if given := give_tracks(spell, preferred, network.check):
                tracks |= {each: given[each] for each in preferred}
            else:
                meetings = fewest_meetings(spell, network.check)
                found.tangles[tuple(crowd_of(*pair) for pair in meetings)] = None
    return found, tracks


def _preferred(spell: Spell, runs: Runs) -> Tracks:
    """For those that have a choice."""
    return {
        each: runs[each.train].tracks.get(min(each.operations), each.tracks[0])
        for each, _ in spell
        if len(each.tracks) > 1
    }


def _broken_links(network: Network, runs: Runs) -> Iterator[Link]:
    for link in network.links_among(runs):
        first, second = runs[link.first_train], runs[link.second_train]
        if link.first_operation in first.path and link.second_operation in second.path:
            start = first.times[network.courses[link.first_train].layer[link.first_operation]]
            then = second.times[network.courses[link.second_train].layer[link.second_operation]]
            if then < start + link.lag:
                yield link


def _stays_by_yard(network: Network, runs: Runs) -> Iterator[list[Stay]]:
    yards = defaultdict(list)
    for train, run in sorted(runs.items()):
        network.check()
        for stay in run.stays(network.occupations[train]):
            yards[network.yard[stay.occupation.tracks[0]]].append(stay)
    return (sorted(stays, key=attrgetter("begin")) for stays in yards.values())


def _in_closures(network: Network, stays: list[Stay]) -> Iterator[tuple[Occupation, Closure]]:
    for begin, end, occupation in stays:
        for closure in network.closures.get(occupation.tracks[0], ()):
            if begin[0] < closure.end and closure.start < end[0]:
                yield occupation, closure


def _busy_spells(stays: list[Stay]) -> Iterator[Spell]:
    """Without those of one train with one track, which are nearly all."""
    first, busy_until = 0, stays[0].end
    for place, (begin, end, _) in enumerate((*stays[1:], (_NEVER, _NEVER, None)), start=1):
        if begin >= busy_until:
            if place - first > 1 or len(stays[first].occupation.tracks) > 1:
                yield _spell(stays[first:place])
            first, busy_until = place, end
        elif end > busy_until:
            busy_until = end


def _spell(stays: list[Stay]) -> Spell:
    spell: Spell = []
    present: list[Stay] = []
    for stay in stays:
        present = [each for each in present if each.end > stay.begin]
        others = [
            each.occupation
            for each in present
            if each.occupation.train != stay.occupation.train and each.begin < stay.end
        ]
        spell.append((stay.occupation, others))
        present.append(stay)
    return spell
