"""A gRPC server with health, reflection, limits and, given an identity, mutual TLS and roles."""

import asyncio
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from railstitch.runtime.addresses import listening_address
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.limits import LARGEST_REQUEST, Limits
from railstitch.runtime.logs import log
from railstitch.runtime.security.gate import Gate
from railstitch.runtime.security.guard import Guard
from railstitch.runtime.security.identity import Identity

GRACE_SECONDS = 5
"""When the service is told to stop, calls in hand have this long to end."""

WHOLE = ""
"""The name under which health tells of the whole process."""

_OPTIONS = (
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", LARGEST_REQUEST),
    # A caller that has vanished must not keep its streams for ever.
    ("grpc.keepalive_time_ms", 120_000),
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.http2.min_ping_interval_without_data_ms", 1000),
    ("grpc.keepalive_permit_without_calls", 1),
)


class Server:
    """Serves the named services. Health is NOT_SERVING until it is set."""

    def __init__(
        self, *services: str, identity: Identity | None = None, limits: Limits | None = None
    ) -> None:
        self.address = ""
        self._services, self._identity = services, identity
        self._health: Any = health.aio.HealthServicer()
        self._said: dict[str, bool] = {}
        self._guard = Guard(Gate(identity) if identity else None, limits or Limits())
        self._server = grpc.aio.server(interceptors=[self._guard], options=_OPTIONS)

    @asynccontextmanager
    async def listening(
        self, address: str, register: Callable[[grpc.aio.Server], None]
    ) -> AsyncIterator[None]:
        register(self._server)
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self._server)
        names = (*self._services, health.SERVICE_NAME, reflection.SERVICE_NAME)
        reflection.enable_server_reflection(names, self._server)
        await self.set_health(dict.fromkeys((*self._services, WHOLE), False))
        self._bind(address)
        await self._server.start()
        log.info("listening", address=self.address, tls=self._identity is not None)
        tending = asyncio.create_task(self._guard.tend())
        try:
            yield
        finally:
            tending.cancel()
            await self.stop()

    async def set_health(self, can_answer: Mapping[str, bool]) -> None:
        """By the name of a service, or WHOLE. Watchers hear only of changes."""
        statuses = health_pb2.HealthCheckResponse
        for name, good in can_answer.items():
            if self._said.get(name) != good:
                self._said[name] = good
                await self._health.set(name, statuses.SERVING if good else statuses.NOT_SERVING)

    async def stop(self) -> None:
        await self._health.enter_graceful_shutdown()
        self._guard.end_watches()
        await self._server.stop(GRACE_SECONDS)

    def _bind(self, address: str) -> None:
        identity = self._identity
        host, port = listening_address(address, "--listen", is_secured=identity is not None)
        try:
            if identity is None:
                port = self._server.add_insecure_port(f"{host}:{port}")
            else:
                credentials = grpc.ssl_server_credentials(
                    [(identity.key, identity.certificate)],
                    root_certificates=identity.authority,
                    require_client_auth=True,
                )
                port = self._server.add_secure_port(f"{host}:{port}", credentials)
        except RuntimeError:
            raise ServiceError(f"cannot listen on {address}. Is the port in use?") from None
        self.address = f"{host}:{port}"
