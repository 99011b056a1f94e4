"""Each boundary's line-up, beside what its two desks had planned alone."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping

from railstitch.console.shapes import Lineup, LineupRow, Passing
from railstitch.model.corridor import Boundary
from railstitch.model.outcome import Mismatch
from railstitch.model.plan import Crossing, Plan


def lineups_of(
    plan: Plan | None, mismatches: Iterable[Mismatch], boundaries: Mapping[str, Boundary]
) -> list[Lineup]:
    """In the order of `boundaries`, then any that only the crossings name."""
    lineups = {
        id: Lineup(id=id, name=boundary.name, areas=list(boundary.areas), rows=[])
        for id, boundary in boundaries.items()
    }
    for crossing, planned, mismatch in _paired(plan, mismatches):
        areas = sorted((crossing.from_area, crossing.to_area))
        lineup = lineups.setdefault(
            crossing.boundary,
            Lineup(id=crossing.boundary, name=crossing.boundary, areas=areas, rows=[]),
        )
        alone = [_passing(mismatch.sent), _passing(mismatch.expected)] if mismatch else []
        lineup["rows"].append(
            LineupRow(
                train=crossing.train,
                to_area=crossing.to_area,
                planned=_passing(crossing) if planned else None,
                alone=alone if crossing.from_area == lineup["areas"][0] else alone[::-1],
            )
        )
    filled = [lineup for lineup in lineups.values() if lineup["rows"]]
    return filled if boundaries else sorted(filled, key=lambda lineup: lineup["areas"])


def _paired(
    plan: Plan | None, mismatches: Iterable[Mismatch]
) -> list[tuple[Crossing, bool, Mismatch | None]]:
    """Crossings in time order, each with whether the plan has it and what the desks had."""
    mismatches = sorted(mismatches, key=lambda each: each.sent.time)
    if plan is None:
        return [(mismatch.sent, False, mismatch) for mismatch in mismatches]
    waiting: dict[tuple[str, str, str], deque[Mismatch]] = defaultdict(deque)
    for mismatch in mismatches:
        waiting[_key(mismatch.sent)].append(mismatch)
    return [
        (crossing, True, queue.popleft() if (queue := waiting[_key(crossing)]) else None)
        for crossing in sorted(plan.crossings, key=lambda each: each.time)
    ]


def _key(crossing: Crossing) -> tuple[str, str, str]:
    return crossing.train, crossing.boundary, crossing.from_area


def _passing(crossing: Crossing) -> Passing:
    return Passing(time=crossing.time, track=crossing.track)
