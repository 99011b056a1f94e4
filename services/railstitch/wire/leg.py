"""A leg on the wire, where lengths are metres and costs are in cost units."""

from railstitch.model.layout import Direction
from railstitch.model.timetable import Call, Path
from railstitch.model.trains import Leg, Position, WorkEvent
from railstitch.model.units import CENTS, METRE
from railstitch.v1 import leg_pb2 as wire
from railstitch.wire.enums import Pairing
from railstitch.wire.plan import WORK_KINDS
from railstitch.wire.records import values_of

DIRECTIONS = Pairing(Direction, wire.Direction, "DIRECTION")

_ALIKE_IN_LEGS = (
    *("train", "train_class", "max_speed", "braking", "starting", "hazmat", "tons_per_brake"),
    *("enters_by", "leaves_by", "entry", "projected_exit", "want", "min_dwell", "crew_limit"),
    *("starts_on", "ends_on"),
)
_ALIKE_IN_CALLS = ("at", "arrival", "departure", "stop", "reverses", "platform")


def leg_to_wire(leg: Leg) -> wire.Leg:
    return wire.Leg(
        **{name: getattr(leg, name) for name in _ALIKE_IN_LEGS},
        length=leg.length / METRE,
        speed_factor=leg.speed_factor,
        direction=DIRECTIONS.to_wire(leg.direction),
        origins=sorted(leg.origins),
        position=_position_to_wire(leg.position) if leg.position else None,
        destinations=sorted(leg.destinations),
        work=map(_work_to_wire, leg.work),
        calls=map(_call_to_wire, leg.calls),
        paths=(wire.LegPath(tracks=path.tracks, cost=path.cost / CENTS) for path in leg.paths),
    )


def leg_from_wire(leg: wire.Leg) -> Leg:
    return Leg(
        **values_of(leg, _ALIKE_IN_LEGS),
        length=round(leg.length * METRE),
        speed_factor=leg.speed_factor if leg.HasField("speed_factor") else 1.0,
        direction=DIRECTIONS.from_wire(leg.direction),
        origins=frozenset(leg.origins),
        position=_position_from_wire(leg.position) if leg.HasField("position") else None,
        destinations=frozenset(leg.destinations),
        work=tuple(map(_work_from_wire, leg.work)),
        calls=tuple(map(_call_from_wire, leg.calls)),
        paths=tuple(
            Path(tracks=tuple(path.tracks), cost=round(path.cost * CENTS)) for path in leg.paths
        ),
    )


def _position_to_wire(position: Position) -> wire.LegPosition:
    to_go = position.to_go / METRE
    return wire.LegPosition(track=position.track, to_go=to_go, behind=position.behind)


def _position_from_wire(position: wire.LegPosition) -> Position:
    to_go = round(position.to_go * METRE)
    return Position(track=position.track, to_go=to_go, behind=tuple(position.behind))


def _work_to_wire(work: WorkEvent) -> wire.WorkEvent:
    kind = WORK_KINDS.to_wire(work.kind)
    return wire.WorkEvent(kind=kind, duration=work.duration, tracks=sorted(work.tracks))


def _work_from_wire(work: wire.WorkEvent) -> WorkEvent:
    kind = WORK_KINDS.from_wire(work.kind)
    return WorkEvent(kind=kind, duration=work.duration, tracks=frozenset(work.tracks))


def _call_to_wire(call: Call) -> wire.LegCall:
    return wire.LegCall(
        **{name: getattr(call, name) for name in _ALIKE_IN_CALLS},
        tracks=sorted(call.tracks),
        change_cost=call.change_cost / CENTS,
    )


def _call_from_wire(call: wire.LegCall) -> Call:
    return Call(
        **values_of(call, _ALIKE_IN_CALLS),
        tracks=frozenset(call.tracks),
        change_cost=round(call.change_cost * CENTS),
    )
