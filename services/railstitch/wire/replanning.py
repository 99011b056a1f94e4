"""The steps of a replanning, on the wire."""

from dataclasses import asdict

from railstitch.model.replanning import Brief, Footing, GateTerms, LiveLeg, Rest
from railstitch.v1 import replanning_pb2 as wire
from railstitch.wire.coordination import terms_from_wire, terms_to_wire
from railstitch.wire.records import record_from_wire, record_to_wire


def brief_to_wire(brief: Brief) -> wire.Brief:
    return wire.Brief(**{**vars(brief), "legs": map(_leg_to_wire, brief.legs)})


def _leg_to_wire(leg: LiveLeg) -> wire.LiveLeg:
    return wire.LiveLeg(
        leg=leg.leg,
        terms=terms_to_wire(leg.terms),
        entry=record_to_wire(leg.entry, wire.GateTerms()),
        exit=record_to_wire(leg.exit, wire.GateTerms()),
        is_new=leg.is_new,
    )


def brief_from_wire(brief: wire.Brief) -> Brief:
    return Brief(
        now=brief.now if brief.HasField("now") else None,
        frozen_until=brief.frozen_until,
        legs=tuple(map(_leg_from_wire, brief.legs)),
        set_aside=tuple(brief.set_aside),
        rate=brief.rate,
        toll=brief.toll,
    )


def _leg_from_wire(leg: wire.LiveLeg) -> LiveLeg:
    return LiveLeg(
        leg=leg.leg,
        terms=terms_from_wire(leg.terms),
        entry=record_from_wire(GateTerms, leg.entry),
        exit=record_from_wire(GateTerms, leg.exit),
        is_new=leg.is_new,
    )


def footing_to_wire(footing: Footing) -> wire.Footing:
    return wire.Footing(**asdict(footing))


def footing_from_wire(footing: wire.Footing) -> Footing:
    return Footing(
        lost=tuple(footing.lost),
        doubtful=tuple(footing.doubtful),
        unfit=tuple(footing.unfit),
        doubtful_pins=tuple(footing.doubtful_pins),
        astray=tuple(footing.astray),
        rewind_to=footing.rewind_to if footing.HasField("rewind_to") else None,
    )


def rest_to_wire(rest: Rest) -> wire.Rest:
    return record_to_wire(rest, wire.Rest())


def rest_from_wire(rest: wire.Rest) -> Rest:
    return record_from_wire(Rest, rest)
