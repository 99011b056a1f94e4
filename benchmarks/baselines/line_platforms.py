"""The compact model's groups of like platforms, and the way from its answer to a plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from benchmarks.baselines.line_runs import Run
from railstitch.model.layout import Track
from railstitch.model.plan import Movement, Passage, Plan
from railstitch.model.running import run_time

Group = tuple[Track, ...]
"""Platforms of one station that no train can tell apart."""


class Visit(NamedTuple):
    run: Run
    stage: int


def groups_of(runs: Iterable[Run]) -> dict[Track, Group]:
    uses = defaultdict(list)
    for run in runs:
        for stage, (tracks, call) in enumerate(run.stages):
            for track in tracks if call else ():
                uses[track].append((run, stage, run_time(run.leg, track)))
    alike = defaultdict(list)
    for track, its_uses in uses.items():
        alike[tuple(its_uses)].append(track)
    return {track: tuple(group) for group in alike.values() for track in group}


def plan_of(area: str, times: Mapping[Run, list[int]], visits: Mapping[Group, list[Visit]]) -> Plan:
    """In each group, a train gets the platform that has been free for longest."""
    platforms = {}
    for group, its_visits in visits.items():
        free_since = dict.fromkeys(group, 0)
        for visit in sorted(its_visits, key=lambda each: times[each.run][each.stage]):
            platform = platforms[visit] = min(group, key=free_since.__getitem__)
            end = visit.run.platform(visit.stage).end
            free_since[platform] = times[visit.run][end.event] + end.later

    def passages(run: Run) -> Iterator[Passage]:
        for stage, (enter, leave) in enumerate(pairwise(times[run])):
            track = platforms.get(Visit(run, stage), run.stages[stage].tracks[0])
            arrive = enter + run_time(run.leg, track)
            yield Passage(track=track.id, enter=enter, arrive=arrive, leave=leave)

    movements = (Movement(train=r.leg.train, area=area, passages=tuple(passages(r))) for r in times)
    return Plan(movements=tuple(movements))
