"""What-ifs that have been planned, and whether each may still become the live plan."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from grpc import StatusCode

from railstitch.area.live.comparing import Comparison
from railstitch.formats.mistakes import quoted, suggestion
from railstitch.model.changes import Tried
from railstitch.model.corridor import Chart
from railstitch.model.errors import InputError, Mistake
from railstitch.model.live import LivePlan
from railstitch.model.units import MINUTE
from railstitch.runtime.live import writes
from railstitch.runtime.live.refusals import RefusedError
from railstitch.v1 import trial_pb2 as wire
from railstitch.wire.changes import change_from_wire, change_to_wire
from railstitch.wire.live_plan import live_plan_to_wire
from railstitch.wire.records import record_to_wire

TRIALS_KEPT = 16

_THINKING_SECONDS = 5 * MINUTE


@dataclass(frozen=True, kw_only=True)
class Trial:
    id: str
    who: str
    revision: int
    changes: tuple[Tried, ...]
    plan: LivePlan
    comparison: Comparison
    good_until: int
    made_at: float = field(default_factory=time.monotonic)

    def check_fresh(self, live: LivePlan, now: int) -> None:
        if now > self.good_until:
            raise RefusedError(
                StatusCode.ABORTED,
                f"the railway's time has passed the frozen minutes of trial {quoted(self.id)}. "
                "Try its changes again.",
            )
        named = [train for each in self.changes for train in writes.trains_of(each.change)]
        altered = [each.train for each in self.comparison.trains]
        writes.check_unchanged([*named, *altered], self.revision, live.changed)


class Trials:
    def __init__(self) -> None:
        self.kept: dict[str, Trial] = {}
        self.begun: dict[str, str] = {}
        """By trial: the id of the request that has begun to publish it."""

    def add(self, trial: Trial) -> None:
        self.kept[trial.id] = trial
        if len(self.kept) > TRIALS_KEPT:
            self.discard(next(iter(self.kept)))

    def discard(self, id: str) -> bool:
        self.begun.pop(id, None)
        return self.kept.pop(id, None) is not None

    def get(self, id: str) -> Trial:
        if id not in self.kept:
            raise RefusedError(
                StatusCode.NOT_FOUND,
                f"there is no trial {quoted(id)}. The leader keeps the latest {TRIALS_KEPT}, "
                "until they are published or it stops. Try the changes again.",
            )
        return self.kept[id]

    def is_any_considered(self, now: int) -> bool:
        """Whether a chief may be about to publish one, which a refined plan would make stale."""
        since = time.monotonic() - _THINKING_SECONDS
        return any(each.made_at > since and each.good_until >= now for each in self.kept.values())


def require_area(area: str, chart: Chart, place: str) -> None:
    if area and area not in chart.areas:
        cause = f"the corridor has no area {quoted(area)}.{suggestion(area, chart.areas)}"
        raise InputError([Mistake(place, cause)])


def tried_from_wire(changes: Sequence[wire.TrialChange], chart: Chart) -> tuple[Tried, ...]:
    tried = []
    for place, each in writes.numbered(changes):
        require_area(each.area, chart, f"{place}.area")
        change = change_from_wire(each.change, f"{place}.change")
        (writes.area_change if each.area else writes.corridor_change)(change, f"{place}.area")
        tried.append(Tried(each.area, change))
    return tuple(tried)


def tried_to_wire(changes: Sequence[Tried]) -> list[wire.TrialChange]:
    return [wire.TrialChange(area=area, change=change_to_wire(change)) for area, change in changes]


def trial_to_wire(trial: Trial) -> wire.Trial:
    comparison = trial.comparison
    return wire.Trial(
        id=trial.id,
        who=trial.who,
        revision=trial.revision,
        changes=tried_to_wire(trial.changes),
        plan=live_plan_to_wire(trial.plan),
        comparison=wire.Comparison(
            cost_before=comparison.cost_before,
            cost_after=comparison.cost_after,
            trains=(record_to_wire(each, wire.TrainChange()) for each in comparison.trains),
        ),
        good_until=trial.good_until,
    )
