"""The earliest line-ups that all the areas' lags allow: one longest-path pass."""

from collections.abc import Mapping

Lags = Mapping[tuple[int, int], int]
"""By (earlier crossing, later crossing): the least ticks between them."""


def earliest_times(floors: Mapping[int, int], lags: Lags) -> tuple[dict[int, int], list[int]]:
    """Times for the crossings that have floors, or else crossings that each wait for the next.

    Gives the times and an empty list, or a cycle and times that mean nothing.
    """
    times = dict(floors)
    in_play = [(a, b, ticks) for (a, b), ticks in lags.items() if a in times and b in times]
    in_play.sort(key=lambda lag: floors[lag[0]])
    waits_for: dict[int, int] = {}
    while True:
        raised = []
        for earlier, later, ticks in in_play:
            if times[earlier] + ticks > times[later]:
                times[later] = times[earlier] + ticks
                waits_for[later] = earlier
                raised.append(later)
        if not raised:
            return times, []
        if cycle := _cycle(waits_for, raised):
            return times, cycle


def _cycle(waits_for: Mapping[int, int], starts: list[int]) -> list[int]:
    cleared: set[int] = set()
    for crossing in starts:
        walked: dict[int, None] = {}
        while crossing in waits_for and crossing not in cleared and crossing not in walked:
            walked[crossing] = None
            crossing = waits_for[crossing]
        if crossing in walked:
            chain = list(walked)
            return chain[chain.index(crossing) :]
        cleared.update(walked)
    return []
