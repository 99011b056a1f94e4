"""The life of a service: listen, warm up, join NATS, serve, and stop in good order."""

import asyncio
import gc
import os
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from typing import Protocol

import grpc
from nats.aio.client import Client

from railstitch.runtime.addresses import Settings
from railstitch.runtime.connection import connected
from railstitch.runtime.logs import log
from railstitch.runtime.server import Server
from railstitch.runtime.threads import abandonable


class Service(Protocol):
    grpc_name: str
    works_without_nats: bool

    def register(self, server: grpc.aio.Server) -> None: ...

    def on_nats(self, connection: Client, corridor: str) -> AbstractAsyncContextManager[None]:
        """Its part in the corridor, while the context is open."""

    def open(self) -> None:
        """Warm-up is over, and calls may be answered."""


async def serve(service: Service, settings: Settings, warm_up: Callable[[], object]) -> None:
    """Serves until cancelled."""
    server = Server(service.grpc_name)

    async def set_health(on_nats: bool) -> None:
        await server.set_health(service=on_nats or service.works_without_nats, whole=on_nats)

    async with server.listening(settings.listen, service.register):
        # Loading the kernel sets off full collections, which need not look at the imports.
        gc.freeze()
        await abandonable(warm_up)
        # What is loaded by now stays, and looking it over would pause every run.
        gc.freeze()
        service.open()
        await set_health(False)
        async with (
            connected(settings.nats, service.grpc_name, set_health) as connection,
            service.on_nats(connection, settings.corridor),
        ):
            await set_health(True)
            log.info("ready", address=server.address, pid=os.getpid())
            try:
                await asyncio.Future()
            finally:
                log.info("stopping")
                # Calls in hand need NATS to end well, so the server stops first.
                await server.stop()
