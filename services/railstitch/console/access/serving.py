"""An app behind the door, served over HTTP on loopback or, given an identity, over HTTPS."""

import asyncio
import socket
import ssl
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass, field

import uvicorn
from starlette.types import ASGIApp

from railstitch.console.access.door import Door
from railstitch.console.access.login import Reception
from railstitch.console.access.tls import BrowserCertificate, tls_context
from railstitch.model.units import HOUR
from railstitch.runtime.addresses import listening_address
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.limits import Limits
from railstitch.runtime.logs import log
from railstitch.runtime.security.identity import Identity
from railstitch.runtime.server import GRACE_SECONDS

_FLUSH_SECONDS = 0.5


@dataclass(frozen=True, kw_only=True)
class Access:
    identity: Identity | None = None
    certificate: BrowserCertificate | None = None
    session_seconds: float = 12 * HOUR
    limits: Limits = field(default_factory=Limits)


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """They are the command's to handle."""
        yield

    async def finish(self, running: asyncio.Task[None]) -> None:
        self.should_exit = True
        if tasks := self.server_state.tasks:
            await asyncio.wait(tasks, timeout=GRACE_SECONDS)
        await asyncio.wait([running], timeout=_FLUSH_SECONDS)
        # A browser may leave the close of an idle TLS connection unanswered.
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        for task in self.server_state.tasks:
            task.cancel()
        await running


@asynccontextmanager
async def serving(
    app: ASGIApp,
    listen: str,
    access: Access | None = None,
    is_ready: Callable[[], bool] = lambda: True,
) -> AsyncIterator[str]:
    """Gives the URL, without a slash at its end. Raises InputError or ServiceError."""
    access = access or Access()
    identity = access.identity
    host, port = listening_address(listen, "--listen", is_secured=identity is not None)
    context = tls_context(identity, access.certificate) if identity else None
    reception = Reception(identity, access.session_seconds) if identity else None
    door = Door(app, reception, access.limits, is_ready)
    with _bound(host, port) as listener:
        address = f"{host}:{listener.getsockname()[1]}"
        server = _Server(_config(door, context))
        running = asyncio.create_task(server.serve([listener]))
        tending = asyncio.create_task(door.tend())
        log.info("listening", address=address, tls=context is not None)
        try:
            yield f"{'https' if context else 'http'}://{address}"
        finally:
            tending.cancel()
            door.stop()
            await server.finish(running)


def _bound(host: str, port: int) -> socket.socket:
    is_six = host.startswith("[")
    try:
        return socket.create_server(
            (host.strip("[]"), port),
            family=socket.AF_INET6 if is_six else socket.AF_INET,
            dualstack_ipv6=host == "[::]" and socket.has_dualstack_ipv6(),
        )
    except OSError:
        raise ServiceError(f"cannot listen on {host}:{port}. Is the port in use?") from None


def _config(door: Door, context: ssl.SSLContext | None) -> uvicorn.Config:
    config = uvicorn.Config(
        door,
        interface="asgi3",
        http="h11",
        ws="none",
        lifespan="off",
        log_config=None,
        log_level="warning",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=2 * GRACE_SECONDS,
    )
    config.load()
    config.ssl = context
    return config
