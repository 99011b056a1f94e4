"""An area's end of classic.proto."""

import threading
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from railstitch.area.classic.outside import OutsidePlanner, OutsideSource
from railstitch.area.classic.territory import TerritoryPlanner
from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import Source
from railstitch.engine.problem import Schedule
from railstitch.model.answers import Share
from railstitch.model.area import AreaKind
from railstitch.model.classic import PlannerError
from railstitch.model.outline import LegTerms
from railstitch.v1 import classic_pb2 as wire
from railstitch.wire.classic import ask_from_wire, reply_to_wire

if TYPE_CHECKING:
    from railstitch.area.classic.terminal import Stitcher


class ClassicEndpoint:
    """Lasts for one run. `stop` is set when its work is to be cut short."""

    def __init__(
        self, source: Source, terms: Sequence[LegTerms], seed: int, stop: threading.Event
    ) -> None:
        self._source, self._terms, self._seed, self._stop = source, terms, seed, stop

    @cached_property
    def _desk(self) -> "OutsidePlanner | TerritoryPlanner | Stitcher":
        source = self._source
        if isinstance(source, OutsideSource):
            return OutsidePlanner(source, self._terms, self._stop)
        if isinstance(source, RailwaySource) and source.area.kind is AreaKind.TERMINAL:
            from railstitch.area.classic.terminal import Stitcher  # OR-Tools is slow to import

            return Stitcher(source.area, self._terms)
        return TerritoryPlanner(source, self._terms, self._seed, self._stop)

    @property
    def own_schedule(self) -> Schedule | None:
        """What the built-in planner of a territory planned alone, if it has taken part."""
        desk = vars(self).get("_desk")
        return desk.own_schedule if isinstance(desk, TerritoryPlanner) else None

    def share(self) -> Share:
        """The present plan, checked."""
        return self._desk.finish()

    def answer(self, question: wire.ClassicQuestion) -> wire.ClassicAnswer:
        try:
            return self._answer(question)
        except PlannerError as error:
            return wire.ClassicAnswer(failure=str(error))

    def _answer(self, question: wire.ClassicQuestion) -> wire.ClassicAnswer:
        desk, seconds = self._desk, question.seconds
        asks = [ask_from_wire(each.leg, each) for each in question.plan.asks]
        if isinstance(desk, OutsidePlanner):
            return reply_to_wire(desk.plan(asks, seconds, question.patience))
        if isinstance(desk, TerritoryPlanner):
            return reply_to_wire(desk.plan(asks, seconds))
        if question.HasField("route"):
            routing = question.route
            lingering = routing.lingering if routing.HasField("lingering") else None
            ask = ask_from_wire(routing.ask.leg, routing.ask)
            return reply_to_wire(desk.route(ask, lingering, seconds))
        desk.withdraw(question.withdraw.legs)
        return wire.ClassicAnswer(separation=desk.area.separation)
