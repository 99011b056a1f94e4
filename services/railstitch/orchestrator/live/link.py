"""The orchestrator's end of replanning.proto."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from railstitch.model.answers import GateTime, Stance
from railstitch.model.changes import AreaChange
from railstitch.model.live import AreaPlan
from railstitch.model.outline import Outline
from railstitch.model.replanning import Brief, Footing, Rest, StuckError
from railstitch.orchestrator.link import Link
from railstitch.v1 import coordination_pb2
from railstitch.v1 import replanning_pb2 as wire
from railstitch.wire import coordination, replanning
from railstitch.wire.changes import change_to_wire
from railstitch.wire.stored import whole_share_from_wire, whole_share_to_wire


class Surveyed(NamedTuple):
    outline: Outline
    with_news: tuple[str, ...]
    """The trains of events that the last plan did not know of."""


class Conclusion(NamedTuple):
    share: AreaPlan
    gates: Mapping[int, GateTime]
    set_aside: tuple[str, ...]


class ReplanLink(Link):
    """`area.live.endpoint` answers each of these. Any may raise StuckError."""

    async def survey(self, now: int, share: AreaPlan, trial: Iterable[AreaChange]) -> Surveyed:
        changes = map(change_to_wire, trial)
        survey = wire.Survey(now=now, share=whole_share_to_wire(share), trial=changes)
        answer = await self._step(wire.ReplanQuestion(survey=survey))
        return Surveyed(coordination.outline_from_wire(answer.outline), tuple(answer.with_news))

    async def begin(self, brief: Brief) -> Footing:
        answer = await self._step(wire.ReplanQuestion(begin=replanning.brief_to_wire(brief)))
        return replanning.footing_from_wire(answer.footing)

    async def push(self, floors: Mapping[int, int]) -> dict[int, int]:
        answer = await self._step(wire.ReplanQuestion(push=wire.GateTimes(times=floors)))
        return dict(answer.times.times)

    async def fix(self, until: int, gates: Iterable[int]) -> set[int]:
        answer = await self._step(wire.ReplanQuestion(fix=wire.Fixing(until=until, gates=gates)))
        return set(answer.fixed.gates)

    async def cut(self, astray: Iterable[str], since: int, gone_on: Iterable[str]) -> Rest:
        cutting = wire.Cutting(astray=astray, since=since, gone_on=gone_on)
        answer = await self._step(wire.ReplanQuestion(cut=cutting))
        return replanning.rest_from_wire(answer.rest)

    async def resume(self, absent: Iterable[int]) -> Stance:
        answer = await self._step(wire.ReplanQuestion(resume=wire.Resuming(absent=absent)))
        return coordination.stance_from_wire(answer.stance)

    async def conclude(self) -> Conclusion:
        said = (
            await self._step(wire.ReplanQuestion(conclude=coordination_pb2.Nothing()))
        ).conclusion
        gates = {each.gate: GateTime(each.gate, each.track, each.time) for each in said.gates}
        return Conclusion(whole_share_from_wire(said.share), gates, tuple(said.set_aside))

    async def _step(self, asked: wire.ReplanQuestion) -> wire.ReplanAnswer:
        heard = await self.ask(coordination_pb2.Question(replan=asked.SerializeToString()))
        answer = wire.ReplanAnswer.FromString(heard.replan)
        if answer.HasField("stuck"):
            raise StuckError(f"in {self.area}, {answer.stuck}")
        return answer
