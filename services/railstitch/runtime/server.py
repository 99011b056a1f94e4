"""A gRPC server with health and reflection."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from railstitch.runtime.addresses import loopback
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.logs import log

GRACE_SECONDS = 5
"""When the service is told to stop, calls in hand have this long to end."""

_LARGEST_REQUEST = 256 * 2**20
_OPTIONS = (
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", _LARGEST_REQUEST),
)


class Server:
    """Serves one service. Health is NOT_SERVING until it is set."""

    def __init__(self, service: str) -> None:
        self.address = ""
        self._service = service
        self._health: Any = health.aio.HealthServicer()
        self._server = grpc.aio.server(options=_OPTIONS)

    @asynccontextmanager
    async def listening(
        self, address: str, register: Callable[[grpc.aio.Server], None]
    ) -> AsyncIterator[None]:
        register(self._server)
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self._server)
        names = (self._service, health.SERVICE_NAME, reflection.SERVICE_NAME)
        reflection.enable_server_reflection(names, self._server)
        await self.set_health(service=False, whole=False)
        self._bind(address)
        await self._server.start()
        log.info("listening", address=self.address)
        try:
            yield
        finally:
            await self.stop()

    async def set_health(self, *, service: bool, whole: bool) -> None:
        """Whether the named service can answer, and whether all of the process works."""
        statuses = health_pb2.HealthCheckResponse
        for name, good in ((self._service, service), ("", whole)):
            await self._health.set(name, statuses.SERVING if good else statuses.NOT_SERVING)

    async def stop(self) -> None:
        await self._health.enter_graceful_shutdown()
        await self._server.stop(GRACE_SECONDS)

    def _bind(self, address: str) -> None:
        host, port = loopback(address)
        try:
            port = self._server.add_insecure_port(f"{host}:{port}")
        except RuntimeError:
            raise ServiceError(f"cannot listen on {address}. Is the port in use?") from None
        self.address = f"{host}:{port}"
