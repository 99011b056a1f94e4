"""The subproblem: giving each train one of the tracks that it may use, or saying why not.

The model leaves the choice among twins open. Given its times, the choice is a list colouring of the
trains that are there together.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import combinations, islice

from railstitch.engine.exact.occupations import Occupation

Spell = list[tuple[Occupation, list[Occupation]]]
"""The arrivals until a yard is empty again, each with those of other trains that it finds there."""

Tracks = dict[Occupation, int]

CROWDS_FOR_EACH_ARRIVAL = 10


def overfull(arrival: Occupation, others: Sequence[Occupation]) -> Iterator[Sequence[Occupation]]:
    """Sets of the others that, with the arrival, have fewer tracks between them than trains."""
    room = _room_too_small(arrival, list({each.train: each for each in others}.values()))
    if room:
        inside = {each.train: each for each in others if room.issuperset(each.tracks)}
        yield from islice(combinations(inside.values(), len(room)), CROWDS_FOR_EACH_ARRIVAL)


def _room_too_small(arrival: Occupation, others: Sequence[Occupation]) -> set[int]:
    """By Hall's theorem: the tracks tried in vain, in moving others to make way for the arrival."""
    holders: dict[int, Occupation] = {}

    def place(occupation: Occupation, tried: set[int]) -> bool:
        for track in occupation.tracks:
            if track not in tried:
                tried.add(track)
                if track not in holders or place(holders[track], tried):
                    holders[track] = occupation
                    return True
        return False

    for each in others:
        place(each, set())
    tried: set[int] = set()
    return set() if place(arrival, tried) else tried


def give_tracks(
    spell: Spell, preferred: Mapping[Occupation, int], check: Callable[[], None]
) -> Tracks | None:
    """A track for each, or None if there is no way. Without a clash, each gets the one it prefers.

    The search goes by arrival. Only the tracks of those that are yet to be met bear on the rest, so
    a dead end is remembered by those, and by the kind of each track rather than its number.
    """
    last_met = {other: place for place, (_, others) in enumerate(spell) for other in others}
    lists = list(dict.fromkeys(arrival.tracks for arrival, _ in spell))
    kind = {track: tuple(track in each for each in lists) for each in lists for track in each}
    given: Tracks = {}

    def choices(arrival: Occupation, others: list[Occupation]) -> list[int]:
        """The best is last."""
        busy = {given[each] for each in others}
        free = (track for track in reversed(arrival.tracks) if track not in busy)
        return sorted(free, key=lambda track: track == preferred.get(arrival))

    tried: set[Hashable] = set()
    trail: list[tuple[list[int], list[Occupation]]] = [(choices(*spell[0]), [])]
    while trail:
        place, (left, standing) = len(trail) - 1, trail[-1]
        if not left:
            check()
            trail.pop()
            continue
        arrival = spell[place][0]
        given[arrival] = left.pop()
        if place + 1 == len(spell):
            return given
        standing = [each for each in (*standing, arrival) if last_met.get(each, 0) > place]
        taken = [given[each] for each in standing]
        state = place, *((kind[track], taken.index(track)) for track in taken)
        if state not in tried:
            tried.add(state)
            trail.append((choices(*spell[place + 1]), standing))
    return None


def fewest_meetings(spell: Spell, check: Callable[[], None]) -> list[tuple[Occupation, Occupation]]:
    """Of a spell that has no way: meetings that leave it none, and would leave one without any."""
    for gone, _ in list(spell):
        rest = [
            (arrival, [each for each in others if each is not gone])
            for arrival, others in spell
            if arrival is not gone
        ]
        if rest and give_tracks(rest, {}, check) is None:
            spell = rest
    for place in range(len(spell)):
        for gone in spell[place][1]:
            arrival, others = spell[place]
            rest = spell.copy()
            rest[place] = arrival, [each for each in others if each is not gone]
            if give_tracks(rest, {}, check) is None:
                spell = rest
    return [(arrival, other) for arrival, others in spell for other in others]
