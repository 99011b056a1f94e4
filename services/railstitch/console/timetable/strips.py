"""A network's stations laid out down the train graph: its longest way, and then each branch."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby, pairwise

from railstitch.model.suburban.network import Network
from railstitch.model.suburban.services import Timetable

_GAP = 0.06
"""Between two strips, as a share of the longest."""
_MOST_SHORTCUT = 3
"""A line between two stations of a strip is drawn in it, unless it is this many times quicker."""

Hop = tuple[str, str]
Strip = Mapping[str, int]
"""The height of each of its stations, in order. A unit is a second of running."""


class Strips:
    def __init__(self, timetable: Timetable) -> None:
        self._times = _run_times(timetable.network)
        patterns = dict.fromkeys(
            each.pattern for each in timetable.services.values() if each.timings
        )
        ways = [[stop.station for stop in timetable.network.patterns[id].stops] for id in patterns]
        self.all: list[Strip] = []
        listed = list(timetable.network.stations).index
        while chain := self._longest_left(ways):
            is_upright = listed(chain[0]) < listed(chain[-1])
            self.all.append(self._strip(chain if is_upright else chain[::-1]))
        self._stack()
        self._known: dict[Hop, Strip] = {}

    def of(self, hop: Hop) -> Strip:
        if hop not in self._known:
            self._known[hop] = next(strip for strip in self.all if self._holds(strip, hop))
        return self._known[hop]

    def _holds(self, strip: Strip, hop: Hop) -> bool:
        is_on = hop[0] in strip and hop[1] in strip
        return is_on and abs(strip[hop[0]] - strip[hop[1]]) <= self._times[hop] * _MOST_SHORTCUT

    def _longest_left(self, ways: Sequence[Sequence[str]]) -> list[str]:
        """The longest stretch that is not drawn yet, with all that carries on from its ends."""
        left = [stretch for way in ways for stretch in self._stretches_left(way)]
        chain = max(left, key=len, default=[])
        hops = [hop for stretch in left for hop in pairwise(stretch)]
        for _ in range(2):
            while chain and (onward := _onward(chain, hops)):
                chain.append(min(onward, key=lambda station: self._times[chain[-1], station]))
            chain.reverse()
        return chain

    def _stretches_left(self, way: Sequence[str]) -> Iterator[list[str]]:
        """None has a station twice."""
        drawn = groupby(pairwise(way), lambda hop: any(self._holds(s, hop) for s in self.all))
        for hops in (list(hops) for is_drawn, hops in drawn if not is_drawn):
            stretch = [hops[0][0]]
            for origin, destination in hops:
                if destination in stretch:
                    yield stretch
                    stretch = [origin]
                stretch.append(destination)
            yield stretch

    def _strip(self, chain: Sequence[str]) -> Strip:
        heights = accumulate((self._times[hop] for hop in pairwise(chain)), initial=0)
        return dict(zip(chain, heights, strict=True))

    def _stack(self) -> None:
        gap = 1 + round(_GAP * max((max(strip.values()) for strip in self.all), default=0))
        top = 0
        for number, strip in enumerate(self.all):
            self.all[number] = {station: top + y for station, y in strip.items()}
            top += max(strip.values()) + gap


def _onward(chain: Sequence[str], hops: Sequence[Hop]) -> list[str]:
    """New stations next to its last, and to no other of its stations."""
    both_ways = [*hops, *((b, a) for a, b in hops)]
    beside = {b for a, b in both_ways if a in chain[:-1]}
    return [b for a, b in both_ways if a == chain[-1] and b not in chain and b not in beside]


def _run_times(network: Network) -> dict[Hop, int]:
    """The same either way: that of the slowest line."""
    times: dict[Hop, int] = {}
    for line in network.lines.values():
        hop = line.origin, line.destination
        times[hop] = times[hop[::-1]] = max(line.run_time, times.get(hop, 1))
    return times
