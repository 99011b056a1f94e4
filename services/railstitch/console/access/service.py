"""The life of the console: read the corridor, listen, serve, and stop in good order."""

import os
from collections.abc import Mapping, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass
from pathlib import Path

from railstitch.console.access.readiness import Readiness
from railstitch.console.access.serving import Access, serving
from railstitch.console.live.app import console_app
from railstitch.formats.mistakes import refusal
from railstitch.runtime.addresses import host_and_port
from railstitch.runtime.lifecycle import note_expiry
from railstitch.runtime.logs import log
from railstitch.runtime.scraping import serving_metrics
from railstitch.runtime.security.holder import Role
from railstitch.runtime.security.identity import Identity


@dataclass(frozen=True, kw_only=True)
class ConsoleSettings:
    listen: str
    servers: Sequence[str]
    """The orchestrator, and any standby."""
    desks: Mapping[str, str]
    """Each area's service."""
    access: Access
    metrics: str | None = None

    def __post_init__(self) -> None:
        for address in self.servers or [""]:
            host_and_port(address, "--server")
        for address in self.desks.values():
            host_and_port(address, "--desk")


async def serve(folder: Path, settings: ConsoleSettings) -> None:
    """Serves until cancelled."""
    identity = settings.access.identity
    if identity is not None:
        _check_identity(identity)
    readiness = Readiness(settings.servers, identity)
    async with AsyncExitStack() as stack:
        enter = stack.enter_async_context
        if settings.metrics is not None:
            await enter(serving_metrics(settings.metrics, identity))
        app = await enter(console_app(folder, settings.servers, identity, settings.desks))
        url = await enter(serving(app, settings.listen, settings.access, readiness.is_ready))
        log.info("ready", address=url.partition("://")[2], url=url, pid=os.getpid())
        try:
            await readiness.keep_asking()
        finally:
            log.info("stopping")


def _check_identity(identity: Identity) -> None:
    if identity.holder.role is not Role.CONSOLE:
        cause = (
            f"this is the identity of {identity.holder}. Give console. If there is no such "
            "folder yet, run `railstitch secure` again."
        )
        raise refusal(identity.folder, cause)
    note_expiry(identity)
