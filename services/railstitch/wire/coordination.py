"""What the orchestrator and an area say to each other, on the wire."""

from collections.abc import Iterable
from typing import Any

from railstitch.model.answers import Blockage, GateTime, Lag, Precedence, Proofs, Share, Stance
from railstitch.model.area import AreaKind
from railstitch.model.outline import Guide, LegOutline, LegTerms, Outline
from railstitch.model.trains import TrainClass
from railstitch.v1 import coordination_pb2 as wire
from railstitch.wire.outcome import cut_from_wire, cut_to_wire
from railstitch.wire.pieces import flat, grouped
from railstitch.wire.plan import plan_from_wire, plan_to_wire
from railstitch.wire.records import values_of

EDITION = 5
"""Raise it with any change to coordination.proto, the internal files that it imports, or the
engine's `kernel.words`."""


def outline_to_wire(outline: Outline) -> wire.Outline:
    return wire.Outline(
        area=outline.area,
        is_terminal=outline.kind is AreaKind.TERMINAL,
        cost_scale=outline.cost_scale,
        legs=map(leg_outline_to_wire, outline.legs),
        has_own_planner=outline.has_own_planner,
    )


def outline_from_wire(outline: wire.Outline) -> Outline:
    return Outline(
        area=outline.area,
        kind=AreaKind.TERMINAL if outline.is_terminal else AreaKind.TERRITORY,
        cost_scale=outline.cost_scale,
        legs=tuple(map(leg_outline_from_wire, outline.legs)),
        has_own_planner=outline.has_own_planner,
    )


def leg_outline_to_wire(leg: LegOutline) -> wire.LegOutline:
    return wire.LegOutline(**vars(leg))


def leg_outline_from_wire(leg: wire.LegOutline) -> LegOutline:
    return LegOutline(**_fields(leg, paces=dict(leg.paces), formed_after=tuple(leg.formed_after)))


def _fields(message: Any, **instead: Any) -> dict[str, Any]:
    return values_of(message) | instead


def terms_to_wire(terms: LegTerms) -> wire.LegTerms:
    fields = dict(vars(terms))
    if terms.ranking is not None:
        fields["ranking"] = {**vars(terms.ranking), "call_costs": flat(terms.ranking.call_costs)}
    return wire.LegTerms(**fields)


def terms_from_wire(terms: wire.LegTerms) -> LegTerms:
    ranking = None
    if terms.HasField("ranking"):
        numbers = terms.ranking.call_costs
        call_costs = tuple(zip(numbers[::2], numbers[1::2], strict=True))
        ranking = TrainClass(**_fields(terms.ranking, call_costs=call_costs))
    ahead = Guide(*terms.timetable_ahead) if terms.timetable_ahead else None
    paces = dict(terms.paces) or None
    return LegTerms(**_fields(terms, ranking=ranking, paces=paces, timetable_ahead=ahead))


def stance_to_wire(stance: Stance) -> wire.Stance:
    cut = cut_to_wire(stance.cut) if stance.cut else None
    return wire.Stance(lags=flat(stance.lags), cut=cut, legs=stance.legs)


def stance_from_wire(stance: wire.Stance) -> Stance:
    cut = cut_from_wire(stance.cut) if stance.HasField("cut") else None
    return Stance(grouped(Lag, stance.lags), cut, tuple(stance.legs))


def blockage_to_wire(blockage: Blockage) -> wire.Blockage:
    return wire.Blockage(cut=cut_to_wire(blockage.cut), in_the_way=blockage.in_the_way)


def blockage_from_wire(blockage: wire.Blockage) -> Blockage:
    return Blockage(cut_from_wire(blockage.cut), tuple(blockage.in_the_way))


def precedences_to_wire(precedences: Iterable[Precedence]) -> list[wire.Precedence]:
    return [wire.Precedence(**each._asdict()) for each in precedences]


def precedences_from_wire(precedences: Iterable[wire.Precedence]) -> tuple[Precedence, ...]:
    return tuple(Precedence(each.standing, each.visitor) for each in precedences)


def proofs_to_wire(proofs: Proofs) -> wire.Proofs:
    no_plan = cut_to_wire(proofs.no_plan) if proofs.no_plan else None
    return wire.Proofs(no_plan=no_plan, precedences=precedences_to_wire(proofs.precedences))


def proofs_from_wire(proofs: wire.Proofs) -> Proofs:
    no_plan = cut_from_wire(proofs.no_plan) if proofs.HasField("no_plan") else None
    return Proofs(no_plan, precedences_from_wire(proofs.precedences))


def share_to_wire(share: Share) -> wire.Share:
    gates = (wire.GateTime(**gate._asdict()) for gate in share.gates)
    return wire.Share(plan=plan_to_wire(share.plan), cost=share.cost, gates=gates)


def share_from_wire(share: wire.Share) -> Share:
    gates = tuple(GateTime(each.gate, each.track, each.time) for each in share.gates)
    return Share(plan_from_wire(share.plan), share.cost, gates)
