"""The master's offers and the areas' clauses, on the wire."""

from railstitch.model.clauses import (
    Before,
    Clause,
    Condition,
    Gap,
    Meter,
    Offer,
    OnTrack,
    Price,
    Sketch,
)
from railstitch.v1 import master_pb2 as wire
from railstitch.wire.pieces import flat, grouped


def sketch_to_wire(sketch: Sketch) -> wire.MasterSketch:
    return wire.MasterSketch(
        meters=(
            wire.MasterMeter(leg=meter.leg, prices=flat(meter.prices), most=meter.most)
            for meter in sketch.meters
        ),
        clauses=map(clause_to_wire, sketch.clauses),
        first_time=sketch.first_time,
        last_fixed_time=sketch.last_fixed_time,
        reach=sketch.reach,
    )


def sketch_from_wire(sketch: wire.MasterSketch) -> Sketch:
    return Sketch(
        meters=tuple(
            Meter(
                each.leg, grouped(Price, each.prices), each.most if each.HasField("most") else None
            )
            for each in sketch.meters
        ),
        clauses=tuple(map(clause_from_wire, sketch.clauses)),
        first_time=sketch.first_time,
        last_fixed_time=sketch.last_fixed_time,
        reach=sketch.reach,
    )


def offer_to_wire(offer: Offer) -> wire.MasterOffer:
    return wire.MasterOffer(values=offer.values, tracks=offer.tracks, orders=offer.orders)


def offer_from_wire(offer: wire.MasterOffer) -> Offer:
    return Offer(dict(offer.values), dict(offer.tracks), dict(offer.orders))


def clause_to_wire(clause: Clause) -> wire.MasterClause:
    conditions = map(_condition_to_wire, clause.conditions)
    return wire.MasterClause(legs=clause.legs, conditions=conditions)


def clause_from_wire(clause: wire.MasterClause) -> Clause:
    return Clause(tuple(clause.legs), tuple(map(_condition_from_wire, clause.conditions)))


def _condition_to_wire(condition: Condition) -> wire.MasterCondition:
    match condition:
        case Gap(earlier, later, least):
            return wire.MasterCondition(point=later, earlier=earlier, least=least)
        case Before(earlier, later):
            return wire.MasterCondition(point=later, earlier=earlier)
        case OnTrack(gate, track):
            return wire.MasterCondition(point=gate, track=track)


def _condition_from_wire(condition: wire.MasterCondition) -> Condition:
    match condition.WhichOneof("what"):
        case "least":
            return Gap(condition.earlier, condition.point, condition.least)
        case "track":
            return OnTrack(condition.point, condition.track)
    return Before(condition.earlier, condition.point)
