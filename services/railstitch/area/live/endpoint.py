"""An area's end of replanning.proto. What is left to plan is negotiated as any problem is."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from railstitch.area.endpoint import Endpoint, ProtocolError
from railstitch.area.live.area import LiveArea
from railstitch.area.live.replanning import Replanning
from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Schedule
from railstitch.model.outline import LegTerms, Outline
from railstitch.model.plan import Plan
from railstitch.model.replanning import Rest, StuckError
from railstitch.v1 import coordination_pb2
from railstitch.v1 import replanning_pb2 as wire
from railstitch.wire import coordination, replanning
from railstitch.wire.changes import change_from_wire
from railstitch.wire.stored import whole_share_from_wire, whole_share_to_wire

_log = logging.getLogger(__name__)


class _RestSource:
    """The legs that are left, as a source. They have no plan but with their past."""

    def __init__(self, outline: Outline, rest: Rest, piece: Piece) -> None:
        self._outline = replace(outline, legs=tuple(outline.legs[each.leg] for each in rest.legs))
        self._piece = piece

    def outline(self) -> Outline:
        return self._outline

    def own_terms(self) -> Sequence[LegTerms]:
        raise ProtocolError("it was asked for a step that no replanning has")

    def piece(self, terms: Sequence[LegTerms]) -> Piece:
        return self._piece

    def plan(self, terms: Sequence[LegTerms], schedule: Schedule) -> Plan:
        raise ProtocolError("it was asked for a step that no replanning has")


class LiveEndpoint(Endpoint):
    def __init__(self, area: LiveArea) -> None:
        super().__init__(area.source())
        self._area = self._surveyed = area
        self._run: int | None = None
        self._replanning: Replanning | None = None

    def _step(self, question: coordination_pb2.Question) -> coordination_pb2.Answer:
        if not question.HasField("replan"):
            return super()._step(question)
        asked = wire.ReplanQuestion.FromString(question.replan)
        if asked.HasField("survey"):
            self._run, self._replanning = question.run, None
            _log.info("replanning joined")
        elif question.run != self._run:
            raise ProtocolError("it was restarted, or has been asked to join another run")
        try:
            answer = self._replan(asked)
        except StuckError as error:
            answer = wire.ReplanAnswer(stuck=str(error))
        return coordination_pb2.Answer(replan=answer.SerializeToString())

    def _replan(self, asked: wire.ReplanQuestion) -> wire.ReplanAnswer:
        if asked.HasField("survey"):
            changes, last = map(change_from_wire, asked.survey.trial), asked.survey.share
            share = whole_share_from_wire(last)
            self._surveyed = self._area.trying(changes, asked.survey.now, share)  # type: ignore[arg-type]
            outline = coordination.outline_to_wire(self._surveyed.source().outline())
            return wire.ReplanAnswer(outline=outline, with_news=self._surveyed.trains_with_news())
        if asked.HasField("begin"):
            self._open = None
            brief = replanning.brief_from_wire(asked.begin)
            if unfit := self._surveyed.unfit(brief):
                return wire.ReplanAnswer(footing=wire.Footing(unfit=unfit))
            self._replanning = self._surveyed.replanning(brief)
            return wire.ReplanAnswer(footing=replanning.footing_to_wire(self._replanning.footing))
        if self._replanning is None:
            raise ProtocolError("it was asked to go on with a replanning that has not begun")
        return self._go_on(self._replanning, asked)

    def _go_on(self, run: Replanning, asked: wire.ReplanQuestion) -> wire.ReplanAnswer:
        match asked.WhichOneof("what"):
            case "push":
                return wire.ReplanAnswer(times=wire.GateTimes(times=run.push(asked.push.times)))
            case "fix":
                fixed = run.fix(asked.fix.until, asked.fix.gates)
                return wire.ReplanAnswer(fixed=wire.Fixing(gates=fixed))
            case "cut":
                rest = run.cut(asked.cut.astray, asked.cut.since, asked.cut.gone_on)
                self._source = _RestSource(self._surveyed.source().outline(), rest, run.piece())
                return wire.ReplanAnswer(rest=replanning.rest_to_wire(rest))
            case "resume" if self._open is not None:
                absent = set(asked.resume.absent)
                paths = tuple(() if n in absent else p for n, p in enumerate(run.last_plan()))
                stance = self._open.negotiator.resume(paths)
                return wire.ReplanAnswer(stance=coordination.stance_to_wire(stance))
            case "conclude":
                schedule = run.last_plan() if self._open is None else self._open.negotiator.best()
                share, gates = run.conclude(schedule)
                conclusion = wire.Conclusion(
                    share=whole_share_to_wire(share),
                    gates=(coordination_pb2.GateTime(**gate._asdict()) for gate in gates),
                    set_aside=run.set_aside,
                )
                return wire.ReplanAnswer(conclusion=conclusion)
        raise ProtocolError("it was asked nothing")
