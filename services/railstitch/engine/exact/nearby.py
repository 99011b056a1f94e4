"""Conflicts that a small change would bring about. Adding them early saves solving again."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, islice

from railstitch.engine.exact.conflicts import Conflicts, Crowd, crowd_of
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.occupations import Occupation
from railstitch.engine.exact.runs import Runs

MARGIN_SECONDS = 600
MOST_AT_ONCE = 5000
LOOP_TRACKS = 2
"""The crowds of a wider station are too many to add before they happen."""


def add_with_neighbours(
    network: Network, known: Conflicts, found: Conflicts, runs: Runs, margin: int
) -> None:
    """Two trains that are kept apart in one place are likely to conflict next to it."""
    known.add(found)
    pairs = set(found.meetings())
    involved = {train: runs[train] for pair in sorted(pairs) for train in pair}
    nearby = _nearby(network, involved, margin)
    _add(known, (crowd for crowd in nearby if not pairs.isdisjoint(_pairs(crowd))))


def add_close_calls(network: Network, known: Conflicts, runs: Runs) -> None:
    """What is tight in a good schedule is likely to be in the way of a better one."""
    _add(known, _nearby(network, runs, MARGIN_SECONDS))


def _add(known: Conflicts, crowds: Iterable[Crowd]) -> None:
    new = (crowd for crowd in crowds if crowd not in known.crowds)
    known.crowds |= dict.fromkeys(islice(new, MOST_AT_ONCE))


def _pairs(crowd: Crowd) -> Iterator[tuple[int, int]]:
    return combinations((each.train for each in crowd), 2)


def _nearby(network: Network, runs: Runs, margin: int) -> Iterator[Crowd]:
    """Crowds within `margin` seconds of happening, on the trains' paths or beside them."""
    spans = defaultdict(list)
    for train, run in runs.items():
        network.check()
        for each in network.occupations[train]:
            if len(each.tracks) <= LOOP_TRACKS:
                spans[each.tracks].append((run.begin(each)[0], run.end(each)[0] + margin, each))
    for tracks, users in spans.items():
        present: list[tuple[float, Occupation]] = []
        for begin, end, arrival in sorted(users, key=lambda span: span[0]):
            network.check()
            present = [each for each in present if each[0] >= begin]
            others = [each for _, each in present if each.train != arrival.train]
            for rest in combinations(others, len(tracks)):
                if len({each.train for each in rest}) == len(rest):
                    yield crowd_of(arrival, *rest)
            present.append((end, arrival))
