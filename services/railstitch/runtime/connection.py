"""A connection to NATS that never gives up."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

from nats.aio.client import Client

from railstitch.runtime.logs import log

_RECONNECT_SECONDS = 1
_PING_SECONDS = 10
_FOR_EVER = -1


@asynccontextmanager
async def connected(
    url: str, name: str, on_change: Callable[[bool], Awaitable[None]] | None = None
) -> AsyncIterator[Client]:
    """Waits for the server as long as it takes. `on_change` hears of each loss and return."""
    connection = Client()
    last_trouble = ""

    async def troubled(error: Exception) -> None:
        nonlocal last_trouble
        if repr(error) != last_trouble:
            last_trouble = repr(error)
            log.warning("trouble with NATS", reason=str(error) or type(error).__name__)

    async def changed() -> None:
        nonlocal last_trouble
        if connection.is_closed:
            return
        last_trouble = ""
        log.info("NATS is back" if connection.is_connected else "NATS is lost")
        if on_change is not None:
            await on_change(connection.is_connected)

    await connection.connect(
        url,
        name=name,
        error_cb=troubled,
        disconnected_cb=changed,
        reconnected_cb=changed,
        max_reconnect_attempts=_FOR_EVER,
        reconnect_time_wait=_RECONNECT_SECONDS,
        ping_interval=_PING_SECONDS,
        # Fail at once while cut off, rather than deliver stale requests later.
        pending_size=0,
        # Every subject is built from escaped tokens.
        skip_subject_validation=True,
    )
    try:
        yield connection
    finally:
        await connection.close()
