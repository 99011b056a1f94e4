"""The life of a service: listen, warm up, join NATS, serve, and stop in good order."""

import asyncio
import gc
import os
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Protocol, runtime_checkable

import grpc
from nats.aio.client import Client

from railstitch.formats.mistakes import quoted, refusal
from railstitch.runtime import metrics
from railstitch.runtime.addresses import Settings
from railstitch.runtime.connection import connected
from railstitch.runtime.logs import log
from railstitch.runtime.scraping import serving_metrics
from railstitch.runtime.security.holder import Role
from railstitch.runtime.security.identity import Identity
from railstitch.runtime.server import WHOLE, Server
from railstitch.runtime.threads import abandonable

_HEALTH_SECONDS = 0.25
_NOTICE = timedelta(days=30)


class Service(Protocol):
    grpc_name: str
    works_without_nats: bool
    area: str | None
    """None for an orchestrator."""

    def register(self, server: grpc.aio.Server) -> None: ...

    def on_nats(self, connection: Client, corridor: str) -> AbstractAsyncContextManager[None]:
        """Its part in the corridor, while the context is open."""

    def open(self, address: str) -> None:
        """Warm-up is over, and calls may be answered. Callers reach it at `address`."""


@runtime_checkable
class Live(Protocol):
    """What a service of the live system has besides."""

    other_grpc_names: tuple[str, ...]

    def can_answer(self, grpc_name: str) -> bool: ...


async def serve(service: Service, settings: Settings, warm_up: Callable[[], object]) -> None:
    """Serves until cancelled."""
    identity = settings.identity
    if identity is not None:
        _check_identity(identity, service.area, settings.corridor)
    health = _Health(service, settings)
    server = health.server
    async with AsyncExitStack() as stack:
        enter = stack.enter_async_context
        if settings.metrics is not None:
            await enter(serving_metrics(settings.metrics, identity))
        await enter(server.listening(settings.listen, service.register))
        await _warm(warm_up)
        service.open(settings.advertise or server.address)
        stack.callback(asyncio.create_task(health.keep_told()).cancel)
        nats = connected(
            settings.nats,
            service.grpc_name,
            health.hear_of_nats,
            identity=identity,
            watchful=isinstance(service, Live),
        )
        connection = await enter(nats)
        await health.hear_of_nats(True)
        await enter(service.on_nats(connection, settings.corridor))
        await health.joined()
        log.info("ready", address=server.address, pid=os.getpid())
        try:
            await asyncio.Future()
        finally:
            log.info("stopping")
            # Calls in hand need NATS to end well, so the server stops first.
            await server.stop()


async def _warm(warm_up: Callable[[], object]) -> None:
    # Loading the kernel sets off full collections, which need not look at the imports.
    gc.freeze()
    await abandonable(warm_up)
    # What is loaded by now stays, and looking it over would pause every run.
    gc.freeze()


class _Health:
    """The whole is ready while it is on NATS and has taken up its part in the corridor."""

    def __init__(self, service: Service, settings: Settings) -> None:
        self._service = service
        self._live = service if isinstance(service, Live) else None
        self._is_on_nats = self._has_joined = False
        names = (service.grpc_name, *(self._live.other_grpc_names if self._live else ()))
        self.server = Server(*names, identity=settings.identity, limits=settings.limits)

    async def hear_of_nats(self, is_connected: bool) -> None:
        metrics.on_nats(is_connected)
        self._is_on_nats = is_connected
        await self._tell()

    async def joined(self) -> None:
        self._has_joined = True
        await self._tell()

    async def keep_told(self) -> None:
        await self._tell()
        while self._live:
            await asyncio.sleep(_HEALTH_SECONDS)
            await self._tell()

    async def _tell(self) -> None:
        service, live = self._service, self._live
        is_ready = self._is_on_nats and self._has_joined
        others = {name: live.can_answer(name) for name in live.other_grpc_names} if live else {}
        await self.server.set_health(
            {**others, service.grpc_name: is_ready or service.works_without_nats, WHOLE: is_ready}
        )


def _check_identity(identity: Identity, area: str | None, corridor: str) -> None:
    holder = identity.holder
    if (holder.role, holder.area) != ((Role.AREA, area) if area else (Role.ORCHESTRATOR, "")):
        wanted = f"areas/{area}" if area else "orchestrator or standby"
        raise refusal(identity.folder, f"this is the identity of {holder}. Give {wanted}.")
    if holder.corridor != corridor:
        cause = f"the identity is for corridor {quoted(holder.corridor)}. Leave the flag out."
        raise refusal("--corridor", cause)
    note_expiry(identity)


def note_expiry(identity: Identity) -> None:
    metrics.certificate_expires(identity.expires)
    expires = identity.expires.isoformat()
    warn = partial(log.warning, "the certificate expires soon", expires=expires)
    until_then = identity.expires - _NOTICE - datetime.now(UTC)
    asyncio.get_running_loop().call_later(max(0, until_then.total_seconds()), warn)
