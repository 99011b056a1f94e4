"""Live plans on the wire. These leave out `AreaPlan.legs`; `wire.stored` keeps them."""

from collections.abc import Iterable

from railstitch.model.live import AreaPlan, Excuse, LivePlan
from railstitch.v1 import live_plan_pb2 as wire
from railstitch.wire.plan import (
    crossing_from_wire,
    crossing_to_wire,
    movement_from_wire,
    movement_to_wire,
)


def area_plan_to_wire(plan: AreaPlan) -> wire.AreaPlan:
    return wire.AreaPlan(
        area=plan.area,
        revision=plan.revision,
        heard=plan.heard,
        movements=map(movement_to_wire, plan.movements),
        costs=plan.costs,
        excuses=(wire.Excuse(train=each.train, track=each.track) for each in plan.excuses),
        notices=plan.notices,
        is_silent=plan.is_silent,
    )


def area_plan_from_wire(plan: wire.AreaPlan) -> AreaPlan:
    return AreaPlan(
        area=plan.area,
        revision=plan.revision,
        heard=plan.heard,
        movements=tuple(map(movement_from_wire, plan.movements)),
        costs=dict(sorted(plan.costs.items())),
        excuses=tuple(Excuse(each.train, each.track) for each in plan.excuses),
        notices=tuple(plan.notices),
        is_silent=plan.is_silent,
    )


def live_plan_to_wire(plan: LivePlan) -> wire.LivePlan:
    return wire.LivePlan(
        revision=plan.revision,
        now=plan.now,
        areas=map(area_plan_to_wire, plan.areas),
        crossings=map(crossing_to_wire, plan.crossings),
        heard=plan.heard,
        notices=plan.notices,
        changed=plan.changed,
        set_aside=_set_aside_to_wire(plan.set_aside),
        retired=sorted(plan.retired),
        retired_cost=plan.retired_cost,
        cost=plan.cost,
    )


def live_plan_from_wire(plan: wire.LivePlan) -> LivePlan:
    return LivePlan(
        revision=plan.revision,
        now=plan.now,
        areas=tuple(map(area_plan_from_wire, plan.areas)),
        crossings=tuple(map(crossing_from_wire, plan.crossings)),
        heard=plan.heard,
        notices=tuple(plan.notices),
        changed=dict(sorted(plan.changed.items())),
        set_aside=frozenset((each.area, each.request_id) for each in plan.set_aside),
        retired=frozenset(plan.retired),
        retired_cost=plan.retired_cost,
    )


def _set_aside_to_wire(events: Iterable[tuple[str, str]]) -> list[wire.SetAside]:
    return [wire.SetAside(area=area, request_id=request) for area, request in sorted(events)]
