"""Bringing the last plan up to date across the areas, and fixing its past."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from railstitch.model.replanning import StuckError
from railstitch.orchestrator.live.link import ReplanLink
from railstitch.orchestrator.run import together

_MOST_ROUNDS = 200


class Gate(NamedTuple):
    area: int
    number: int


Seam = tuple[Gate, Gate]
"""The two sides of a crossing between areas that both answer."""


async def catch_up(
    links: Mapping[int, ReplanLink], seams: Sequence[Seam], now: int, until: int
) -> None:
    """With its orders kept, a plan that was matched can always be matched again by waiting."""
    await _fix(links, seams, now)
    await _push(links, seams, until)
    await _fix(links, seams, until)


async def _push(links: Mapping[int, ReplanLink], seams: Sequence[Seam], until: int) -> None:
    floors: dict[int, dict[int, int]] = {area: {} for area in links}
    times: dict[int, dict[int, int]] = {}
    behind = list(links)
    for _ in range(_MOST_ROUNDS):
        answers = await together(links[area].push(floors[area]) for area in behind)
        times.update(zip(behind, answers, strict=True))
        raised = set()
        for seam in seams:
            # A side that was in no plan has yet to be passed.
            latest = max(times[area].get(gate, until) for area, gate in seam)
            for area, gate in seam:
                if times[area].get(gate, latest) < latest:
                    floors[area][gate] = latest
                    raised.add(area)
        if not (behind := sorted(raised)):
            return
    raise StuckError("the areas' last plans wait for each other")


async def _fix(links: Mapping[int, ReplanLink], seams: Sequence[Seam], until: int) -> None:
    """A crossing is fixed on both sides or on neither."""
    fixed: dict[int, set[int]] = {area: set() for area in links}
    behind = list(links)
    while behind:
        answers = await together(links[area].fix(until, fixed[area]) for area in behind)
        for area, gates in zip(behind, answers, strict=True):
            fixed[area] |= gates
        raised = set()
        for seam in seams:
            if any(gate in fixed[area] for area, gate in seam):
                for area, gate in seam:
                    if gate not in fixed[area]:
                        fixed[area].add(gate)
                        raised.add(area)
        behind = sorted(raised)
