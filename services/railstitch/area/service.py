"""What the services of a territory and of a terminal share."""

from abc import ABC, abstractmethod
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import grpc
from nats.aio.client import Client

from railstitch.area.alone import plan_alone
from railstitch.area.classic.outside import OutsideSource, Remote
from railstitch.area.endpoint import Endpoint
from railstitch.area.loading import load_source
from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import Source
from railstitch.engine.warmup import warm_up
from railstitch.model.area import AreaKind
from railstitch.model.errors import InputError, Mistake
from railstitch.model.outcome import Options, Outcome
from railstitch.runtime import lifecycle
from railstitch.runtime.addresses import Settings
from railstitch.runtime.allocator import give_back_large_blocks
from railstitch.runtime.responder import responding
from railstitch.runtime.runs import Report, Runs
from railstitch.runtime.threads import stoppable
from railstitch.wire.description import describe_area

if TYPE_CHECKING:
    from railstitch.area.desk.service import DeskService
    from railstitch.runtime.live.settings import LiveSettings


class AreaService(ABC):
    """Loads one area's folder and nothing else. Answers its desk, and the orchestrator on NATS."""

    kind: AreaKind
    grpc_name: str
    works_without_nats = True

    def __init__(
        self, folder: Path, planner: Remote | None = None, live: "LiveSettings | None" = None
    ) -> None:
        self._source = source = load_source(folder, planner)
        outline = source.outline()
        if outline.kind is not self.kind:
            cause = (
                f"{outline.area} is a {outline.kind}, not a {self.kind}. "
                f"Use `railstitch serve {outline.kind}`."
            )
            raise InputError([Mistake(str(folder), cause)])
        if isinstance(source, RailwaySource):
            self.description = describe_area(outline, source.area.name, source.area.time_zone)
        else:
            self.description = describe_area(outline, outline.area, None)
        self.area: str | None = outline.area
        self.runs = Runs(self._plan_alone)
        self._desk = None if live is None else _live_desk(source, live)
        if self._desk:
            self.other_grpc_names = (self._desk.grpc_name,)
            self.can_answer = self._desk.can_answer

    async def serve(self, settings: Settings) -> None:
        """Serves until cancelled."""
        if self._desk:
            give_back_large_blocks()
        await lifecycle.serve(self, settings, warm_up)

    def register(self, server: grpc.aio.Server) -> None:
        self._register(server)
        if self._desk:
            self._desk.register(server)

    def open(self, address: str) -> None:
        self.runs.open()
        if self._desk:
            self._desk.open()

    @asynccontextmanager
    async def on_nats(self, connection: Client, corridor: str) -> AsyncIterator[None]:
        endpoint, area = Endpoint(self._source), self.description.id
        async with (
            responding(connection, corridor, area, endpoint.answer, endpoint.is_quick),
            self._desk.on_nats(connection, corridor) if self._desk else nullcontext(),
        ):
            yield

    @abstractmethod
    def _register(self, server: grpc.aio.Server) -> None: ...

    async def _plan_alone(self, options: Options, report: Report) -> Outcome:
        return await stoppable(lambda stop: plan_alone(self._source, options, report, stop))


def _live_desk(source: Source, settings: "LiveSettings") -> "DeskService":
    from railstitch.area.desk.service import DeskService

    if isinstance(source, OutsideSource):
        cause = "a desk's own planner cannot be given events. Leave out --live or --planner."
    elif isinstance(source, RailwaySource):
        return DeskService(source.area, settings)
    else:
        cause = "a part of a DISPLIB problem has no railway to report on. Leave out --live."
    raise InputError([Mistake("--live", cause)])
