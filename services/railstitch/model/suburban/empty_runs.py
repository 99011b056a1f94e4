"""How long a rake takes from one station to another without passengers."""

import heapq
from collections import defaultdict
from collections.abc import Mapping

from railstitch.model.suburban.network import EmptyRun, Line, Network


def empty_run_times(network: Network) -> dict[tuple[str, str], int]:
    """By the quickest way over lines and listed empty runs, for each pair that has a way."""
    ways: dict[str, list[Line | EmptyRun]] = defaultdict(list)
    steps: list[Line | EmptyRun] = [*network.lines.values(), *network.empty_runs]
    for step in steps:
        ways[step.origin].append(step)
    return {
        (origin, destination): run_time
        for origin in network.stations
        for destination, run_time in _quickest(origin, ways).items()
        if destination != origin
    }


def _quickest(origin: str, ways: Mapping[str, list[Line | EmptyRun]]) -> dict[str, int]:
    reached: dict[str, int] = {}
    queue = [(0, origin)]
    while queue:
        time, station = heapq.heappop(queue)
        if station not in reached:
            reached[station] = time
            for step in ways.get(station, ()):
                heapq.heappush(queue, (time + step.run_time, step.destination))
    return reached
