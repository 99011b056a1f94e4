"""Finding what keeps some runs from being a schedule, and giving out the tracks if nothing does."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import NamedTuple

from railstitch.engine.exact.network import Network
from railstitch.engine.exact.occupations import Occupation, Precedence
from railstitch.engine.exact.runs import Instant, Runs
from railstitch.engine.problem import Closure, Link

Crowd = tuple[Occupation, ...]
"""Occupations of different trains, in order of train.

Two may not be on one track at once. More than two have too few tracks between them, so that one
must be over before another begins: the clique cut of a station's capacity.
"""

CROWDS_FOR_EACH_ARRIVAL = 10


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
    closed: dict[tuple[Occupation, Closure], None] = field(default_factory=dict)
    rotations: dict[Rotation, None] = field(default_factory=dict)
    links: dict[Link, None] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.crowds) + len(self.closed) + len(self.rotations) + len(self.links)

    def add(self, other: "Conflicts") -> None:
        self.crowds |= other.crowds
        self.closed |= other.closed
        self.rotations |= other.rotations
        self.links |= other.links

    def among(self, trains: Container[int]) -> "Conflicts":
        return Conflicts(
            {crowd: None for crowd in self.crowds if all(each.train in trains for each in crowd)},
            {closed: None for closed in self.closed if closed[0].train in trains},
            {
                rotation: None
                for rotation in self.rotations
                if all(each.first_train in trains for each in rotation.handovers)
            },
        )

    def meetings(self) -> Iterator[tuple[int, int]]:
        """The pairs of trains involved, once for each conflict."""
        for crowd in self.crowds:
            yield from combinations((each.train for each in crowd), 2)
        yield from ((link.first_train, link.second_train) for link in self.links)


class Stay(NamedTuple):
    begin: Instant
    end: Instant
    occupation: Occupation


def crowd_of(*occupations: Occupation) -> Crowd:
    return tuple(sorted(occupations, key=lambda each: each.train))


def inspect(network: Network, runs: Runs) -> tuple[Conflicts, dict[Occupation, int]]:
    """The conflicts and, if there are none, a track for each occupation that has a choice."""
    found = Conflicts(links=dict.fromkeys(_broken_links(network, runs)))
    tracks: dict[Occupation, int] = {}
    for stays in _stays_by_yard(network, runs):
        network.check()
        found.closed |= dict.fromkeys(_in_closures(network, stays))
        for spell in _busy_spells(stays):
            crowds = [crowd for stay, others in spell for crowd in _crowds(stay, others)]
            if not crowds and not _give_tracks(spell, runs, tracks):
                crowds = list(_rivals(spell))
            found.crowds |= dict.fromkeys(crowds)
    return found, tracks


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
        used = set(run.path)
        for each in network.occupations[train]:
            if not used.isdisjoint(each.operations):
                stay = Stay(run.begin(each), run.end(each), each)
                yards[network.yard[each.tracks[0]]].append(stay)
    return (sorted(stays, key=lambda stay: stay.begin) for stays in yards.values())


def _in_closures(network: Network, stays: list[Stay]) -> Iterator[tuple[Occupation, Closure]]:
    for begin, end, occupation in stays:
        for closure in network.closures.get(occupation.tracks[0], ()):
            if begin[0] < closure.end and closure.start < end[0]:
                yield occupation, closure


Spell = list[tuple[Occupation, list[Occupation]]]
"""The arrivals until a yard is empty again, each with those of other trains that it finds there."""


def _busy_spells(stays: list[Stay]) -> Iterator[Spell]:
    spell: Spell = []
    present: list[Stay] = []
    for stay in stays:
        present = [each for each in present if each.end > stay.begin]
        if spell and not present:
            yield spell
            spell = []
        others = [
            each.occupation
            for each in present
            if each.occupation.train != stay.occupation.train and each.begin < stay.end
        ]
        spell.append((stay.occupation, others))
        present.append(stay)
    yield spell


def _crowds(arrival: Occupation, others: list[Occupation]) -> Iterator[Crowd]:
    for tracks in dict.fromkeys(each.tracks for each in (arrival, *others)):
        room = set(tracks)
        if others and room.issuperset(arrival.tracks):
            inside = {each.train: each for each in others if room.issuperset(each.tracks)}
            for rest in islice(combinations(inside.values(), len(room)), CROWDS_FOR_EACH_ARRIVAL):
                yield crowd_of(arrival, *rest)


def _give_tracks(spell: Spell, runs: Runs, tracks: dict[Occupation, int]) -> bool:
    """First come, first served, which never fails where all have the same choice."""
    taken: dict[Occupation, set[int]] = defaultdict(set)
    for arrival, others in spell:
        if len(arrival.tracks) == 1:
            for other in others:
                taken[other].update(arrival.tracks)
    for arrival, others in spell:
        if len(arrival.tracks) > 1:
            busy = taken[arrival] | {tracks.get(each, each.tracks[0]) for each in others}
            free = [track for track in arrival.tracks if track not in busy]
            if not free:
                return False
            preferred = runs[arrival.train].tracks.get(min(arrival.operations), free[0])
            tracks[arrival] = preferred if preferred in free else free[0]
    return True


def _rivals(spell: Spell) -> Iterator[Crowd]:
    """Where counting tracks is not enough, the model has to choose them."""
    for arrival, others in spell:
        for other in others:
            if not set(arrival.tracks).isdisjoint(other.tracks):
                yield crowd_of(arrival, other)
