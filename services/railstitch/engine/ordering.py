"""An order in which to route trains, when some wait for others."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import heappop, heappush


def in_order(
    times: Mapping[int, int], runs: Sequence[int], after: Mapping[int, set[int]]
) -> list[int]:
    """These trains by their times, each at least a run after those that it waits for."""
    times = dict(times)
    missing = {train: after.get(train, set()) & times.keys() for train in times}
    followers = defaultdict(list)
    for train, earlier in missing.items():
        for each in earlier:
            followers[each].append(train)
    ready = sorted((time, train) for train, time in times.items() if not missing[train])
    order = []
    while ready:
        time, train = heappop(ready)
        order.append(train)
        for each in followers[train]:
            times[each] = max(times[each], time + runs[train])
            missing[each].remove(train)
            if not missing[each]:
                heappush(ready, (times[each], each))
    in_rings = (train for train in times if missing[train])
    return order + sorted(in_rings, key=times.__getitem__)
