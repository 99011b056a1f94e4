"""What the services of a territory and of a terminal share."""

from abc import ABC, abstractmethod
from contextlib import AbstractAsyncContextManager
from pathlib import Path

import grpc
from nats.aio.client import Client

from railstitch.area.alone import plan_alone
from railstitch.area.classic.outside import Remote
from railstitch.area.endpoint import Endpoint
from railstitch.area.loading import load_source
from railstitch.area.railway.source import RailwaySource
from railstitch.engine.warmup import warm_up
from railstitch.model.area import AreaKind
from railstitch.model.errors import InputError, Mistake
from railstitch.model.outcome import Options, Outcome
from railstitch.runtime import lifecycle
from railstitch.runtime.addresses import Settings
from railstitch.runtime.responder import responding
from railstitch.runtime.runs import Report, Runs
from railstitch.runtime.threads import stoppable
from railstitch.wire.description import describe_area


class AreaService(ABC):
    """Loads one area's folder and nothing else. Answers its desk, and the orchestrator on NATS."""

    kind: AreaKind
    grpc_name: str
    works_without_nats = True

    def __init__(self, folder: Path, planner: Remote | None = None) -> None:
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

    async def serve(self, settings: Settings) -> None:
        """Serves until cancelled."""
        await lifecycle.serve(self, settings, warm_up)

    @abstractmethod
    def register(self, server: grpc.aio.Server) -> None: ...

    def open(self, address: str) -> None:
        self.runs.open()

    def on_nats(self, connection: Client, corridor: str) -> AbstractAsyncContextManager[None]:
        endpoint, area = Endpoint(self._source), self.description.id
        return responding(connection, corridor, area, endpoint.answer, endpoint.is_quick)

    async def _plan_alone(self, options: Options, report: Report) -> Outcome:
        return await stoppable(lambda stop: plan_alone(self._source, options, report, stop))
