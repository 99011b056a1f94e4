"""How one live plan differs from another."""

from collections import defaultdict
from dataclasses import dataclass

from railstitch.model.live import LivePlan
from railstitch.model.plan import Passage
from railstitch.model.units import MINUTE

_NOTICEABLE = MINUTE


@dataclass(frozen=True, kw_only=True)
class TrainChange:
    """An end and a cost are None where the train is not in that plan."""

    train: str
    end_before: int | None
    end_after: int | None
    cost_before: float | None
    cost_after: float | None
    is_rerouted: bool


@dataclass(frozen=True, kw_only=True)
class Comparison:
    cost_before: float
    cost_after: float
    trains: tuple[TrainChange, ...]
    """Those with other tracks, another cost, or a time that differs by a minute or more."""


def compare(before: LivePlan, after: LivePlan) -> Comparison:
    """A train that has ended and left the plan in between is no difference."""
    gone = after.retired - before.retired
    (runs, costs), (new_runs, new_costs) = _by_train(before), _by_train(after)
    trains = tuple(
        TrainChange(
            train=train,
            end_before=runs[train][-1].leave if runs[train] else None,
            end_after=new_runs[train][-1].leave if new_runs[train] else None,
            cost_before=costs.get(train),
            cost_after=new_costs.get(train),
            is_rerouted=_is_rerouted(runs[train], new_runs[train]),
        )
        for train in sorted({*runs, *new_runs} - gone)
        if _differs(runs[train], new_runs[train]) or costs.get(train) != new_costs.get(train)
    )
    cost_before = round(before.cost - sum(costs.get(train, 0) for train in gone), 2)
    return Comparison(cost_before=cost_before, cost_after=after.cost, trains=trains)


def changed_in(before: LivePlan | None, after: LivePlan) -> dict[str, int]:
    """What `after.changed` is to be."""
    new_runs = _by_train(after)[0]
    if before is None:
        return dict.fromkeys(new_runs, after.revision)
    runs = _by_train(before)[0]
    return {
        train: after.revision if _differs(runs[train], own) else before.changed.get(train, 0)
        for train, own in new_runs.items()
    }


def _by_train(plan: LivePlan) -> tuple[dict[str, list[Passage]], dict[str, float]]:
    runs: dict[str, list[Passage]] = defaultdict(list)
    costs: dict[str, float] = {}
    for movement in sorted(plan.plan.movements, key=lambda each: each.passages[0].enter):
        runs[movement.train] += movement.passages
    for train, cost in (each for area in plan.areas for each in area.costs.items()):
        costs[train] = round(costs.get(train, 0) + cost, 2)
    return runs, costs


def _is_rerouted(one: list[Passage], other: list[Passage]) -> bool:
    return bool(one and other) and [p.track for p in one] != [p.track for p in other]


def _differs(one: list[Passage], other: list[Passage]) -> bool:
    return (
        len(one) != len(other)
        or _is_rerouted(one, other)
        or any(
            max(abs(a.enter - b.enter), abs(a.leave - b.leave)) >= _NOTICEABLE
            for a, b in zip(one, other, strict=True)
        )
    )
