"""The classic method's questions and answers, and a desk's own planner's, on the wire."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from railstitch.model.answers import GateTime
from railstitch.model.classic import Ask, Firmness, Reply
from railstitch.model.outline import LegTerms
from railstitch.model.units import CENTS
from railstitch.v1 import classic_pb2 as wire
from railstitch.v1 import planner_pb2
from railstitch.wire.enums import Pairing
from railstitch.wire.outcome import cut_from_wire, cut_to_wire

_FIRMNESS = Pairing(Firmness, planner_pb2.Firmness, "FIRMNESS")


def ask_to_wire(ask: Ask) -> wire.ClassicAsk:
    return wire.ClassicAsk(**ask._asdict() | {"firmness": _FIRMNESS.to_wire(ask.firmness)})


def ask_from_wire(leg: int, ask: wire.ClassicAsk | planner_pb2.TrainTimes) -> Ask:
    return Ask(
        leg=leg,
        firmness=_FIRMNESS.from_wire(ask.firmness),
        entry=ask.entry if ask.HasField("entry") else None,
        entry_tracks=tuple(ask.entry_tracks),
        want=ask.want if ask.HasField("want") else None,
        exit_tracks=tuple(ask.exit_tracks),
    )


def train_times_to_wire(train: str, ask: Ask, terms: LegTerms) -> planner_pb2.TrainTimes:
    return planner_pb2.TrainTimes(
        train=train,
        firmness=_FIRMNESS.to_wire(ask.firmness),
        entry=ask.entry,
        entry_tracks=ask.entry_tracks,
        want=ask.want,
        exit_tracks=ask.exit_tracks,
        exit_paces=terms.paces,
        delay_cost_per_hour=terms.delay_rate / CENTS,
    )


def terms_from_train_times(own: LegTerms, times: planner_pb2.TrainTimes) -> LegTerms:
    """The desk's own terms, with what the corridor has said of the train."""
    rate = round(times.delay_cost_per_hour * CENTS)
    return replace(own, delay_rate=rate, paces=dict(times.exit_paces) or None)


def reply_to_wire(reply: Reply) -> wire.ClassicAnswer:
    cut = cut_to_wire(reply.cut) if reply.cut else None
    return wire.ClassicAnswer(gates=_gates_to_wire(reply.gates), cut=cut, is_final=reply.is_final)


def reply_from_wire(answer: wire.ClassicAnswer) -> Reply:
    cut = cut_from_wire(answer.cut) if answer.HasField("cut") else None
    return Reply(_gates_from_wire(answer.gates), cut, answer.is_final)


def _gates_to_wire(gates: Sequence[GateTime]) -> list[wire.ClassicGate]:
    return [wire.ClassicGate(gate=gate, track=track, time=time) for gate, track, time in gates]


def _gates_from_wire(gates: Iterable[wire.ClassicGate]) -> tuple[GateTime, ...]:
    return tuple(GateTime(each.gate, each.track, each.time) for each in gates)
