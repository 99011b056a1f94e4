"""A plan on the wire."""

from railstitch.model.plan import Crossing, Event, Movement, Passage, Plan, WorkDone
from railstitch.model.trains import WorkKind
from railstitch.v1 import plan_pb2 as wire
from railstitch.wire.enums import Pairing

WORK_KINDS = Pairing(WorkKind, wire.WorkKind, "WORK_KIND")


def plan_to_wire(plan: Plan) -> wire.Plan:
    return wire.Plan(
        movements=map(movement_to_wire, plan.movements),
        events=(
            wire.Event(time=e.time, order=e.order, train=e.train, operation=e.operation)
            for e in plan.events
        ),
        crossings=map(crossing_to_wire, plan.crossings),
    )


def plan_from_wire(plan: wire.Plan) -> Plan:
    return Plan(
        movements=tuple(map(movement_from_wire, plan.movements)),
        events=tuple(
            Event(time=e.time, order=e.order, train=e.train, operation=e.operation)
            for e in plan.events
        ),
        crossings=tuple(map(crossing_from_wire, plan.crossings)),
    )


def crossing_to_wire(crossing: Crossing) -> wire.Crossing:
    return wire.Crossing(
        train=crossing.train,
        boundary=crossing.boundary,
        track=crossing.track,
        time=crossing.time,
        from_area=crossing.from_area,
        to_area=crossing.to_area,
    )


def crossing_from_wire(crossing: wire.Crossing) -> Crossing:
    return Crossing(
        train=crossing.train,
        boundary=crossing.boundary,
        track=crossing.track,
        time=crossing.time,
        from_area=crossing.from_area,
        to_area=crossing.to_area,
    )


def movement_to_wire(movement: Movement) -> wire.Movement:
    return wire.Movement(
        train=movement.train, area=movement.area, passages=map(_passage_to_wire, movement.passages)
    )


def movement_from_wire(movement: wire.Movement) -> Movement:
    return Movement(
        train=movement.train,
        area=movement.area,
        passages=tuple(map(_passage_from_wire, movement.passages)),
    )


def _passage_to_wire(passage: Passage) -> wire.Passage:
    return wire.Passage(
        track=passage.track,
        enter=passage.enter,
        arrive=passage.arrive,
        leave=passage.leave,
        stops=passage.stops,
        speed_limit=passage.speed_limit,
        work=(
            wire.WorkDone(kind=WORK_KINDS.to_wire(work.kind), start=work.start, end=work.end)
            for work in passage.work
        ),
    )


def _passage_from_wire(passage: wire.Passage) -> Passage:
    return Passage(
        track=passage.track,
        enter=passage.enter,
        arrive=passage.arrive,
        leave=passage.leave,
        stops=passage.stops,
        speed_limit=passage.speed_limit if passage.HasField("speed_limit") else None,
        work=tuple(
            WorkDone(kind=WORK_KINDS.from_wire(work.kind), start=work.start, end=work.end)
            for work in passage.work
        ),
    )
