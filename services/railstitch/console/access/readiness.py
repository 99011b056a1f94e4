"""The console is ready while one of its orchestrators leads, and accepts its identity."""

import asyncio
from collections.abc import Sequence
from contextlib import AsyncExitStack
from typing import Any

import grpc
from grpc_health.v1 import health_pb2, health_pb2_grpc

from railstitch.runtime import metrics
from railstitch.runtime.channels import explained, open_channel
from railstitch.runtime.logs import log
from railstitch.runtime.security.identity import Identity

_LEADING = health_pb2.HealthCheckRequest(service="railstitch.v1.ChiefService")
_ANSWER_SECONDS = 5
_PAUSE_SECONDS = 1


class Readiness:
    def __init__(self, servers: Sequence[str], identity: Identity | None) -> None:
        self._servers, self._identity = servers, identity
        self._is_ready: bool | None = None

    def is_ready(self) -> bool:
        return bool(self._is_ready)

    async def keep_asking(self) -> None:
        metrics.console_connected(False)
        async with AsyncExitStack() as stack:
            channels = {
                server: await stack.enter_async_context(open_channel(server, self._identity))
                for server in self._servers
            }
            while True:
                self._hear(await asyncio.gather(*map(self._trouble, channels, channels.values())))
                await asyncio.sleep(_PAUSE_SECONDS)

    async def _trouble(self, server: str, channel: grpc.aio.Channel) -> str:
        stub: Any = health_pb2_grpc.HealthStub(channel)
        try:
            answer = await stub.Check(_LEADING, timeout=_ANSWER_SECONDS)
        except grpc.aio.AioRpcError as error:
            if error.code() is grpc.StatusCode.NOT_FOUND:
                return f"{server} is not an orchestrator that was started with --live."
            return f"{server}: {explained(error, self._identity)}"
        return "" if answer.status == answer.SERVING else f"{server} does not lead."

    def _hear(self, troubles: Sequence[str]) -> None:
        is_ready = not all(troubles)
        if is_ready == self._is_ready:
            return
        self._is_ready = is_ready
        metrics.console_connected(is_ready)
        if is_ready:
            log.info("an orchestrator leads")
        else:
            log.warning("no orchestrator leads", reason=" ".join(troubles))
