"""A connection to NATS that never gives up."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

from nats.aio.client import Client
from nats.errors import Error as NatsError
from nats.protocol.parser import PERMISSIONS_ERR

from railstitch.runtime.addresses import inbox_of, nats_urls
from railstitch.runtime.logs import log
from railstitch.runtime.security.identity import Identity

_FOR_EVER = -1
_CLOSING_SECONDS = 1

_PATIENT = {"ping_interval": 10, "reconnect_time_wait": 1}
_WATCHFUL = {"ping_interval": 0.5, "max_outstanding_pings": 6, "reconnect_time_wait": 0.25}
"""Pings are counted, not timed, so a process that is held up does not take the link for dead."""


class _Connection(Client):
    """Mends two ways in which nats-py stops trying, and a flush that proves nothing."""

    async def _process_err(self, err_msg: str) -> None:
        # It closes for good on most complaints, such as one about a user that a reload removed.
        error = NatsError("nats: " + err_msg.strip("'"))
        await self._error_cb(error)
        if PERMISSIONS_ERR not in err_msg:
            await self._process_op_err(error)

    async def _attempt_reconnect(self) -> None:
        # It first closes the old socket in good order, which takes minutes if the link is dead.
        self.drop_socket()
        await super()._attempt_reconnect()

    async def _send_ping(self, future: asyncio.Future[Any] | None = None) -> None:
        # Its ping overtakes what is queued, so a flush could end before a subscription is known.
        if self._pending and self._transport and self.is_connected:
            self._transport.writelines(self._pending[:])
            self._pending.clear()
            self._pending_data_size = 0
        await super()._send_ping(future)

    def drop_socket(self) -> None:
        if writer := getattr(self._transport, "_io_writer", None):
            writer.transport.abort()


@asynccontextmanager
async def connected(
    urls: str,
    name: str,
    on_change: Callable[[bool], Awaitable[None]] | None = None,
    *,
    identity: Identity | None = None,
    watchful: bool = False,
) -> AsyncIterator[Client]:
    """Waits for one of the servers as long as it takes. `on_change` hears of each loss and return.

    A watchful connection gives a silent link up after 3 s, and any other after half a minute.
    """
    logging.getLogger("asyncio").addFilter(_is_worth_logging)
    connection = _Connection()
    troubles: set[str] = set()
    is_leaving = False

    async def troubled(error: Exception) -> None:
        reason = str(error) or type(error).__name__
        if not is_leaving and (connection.is_connected or reason not in troubles):
            log.warning("trouble with NATS", reason=reason)
        if not connection.is_connected:
            troubles.add(reason)

    async def changed() -> None:
        if connection.is_closed:
            return
        troubles.clear()
        log.info("NATS is back" if connection.is_connected else "NATS is lost")
        if on_change is not None:
            await on_change(connection.is_connected)

    options: dict[str, Any] = dict(_WATCHFUL if watchful else _PATIENT)
    if identity is not None:
        options |= {"tls": identity.nats_context(), "inbox_prefix": inbox_of(identity.holder)}
    await connection.connect(
        nats_urls(urls),
        name=name,
        error_cb=troubled,
        disconnected_cb=changed,
        reconnected_cb=changed,
        max_reconnect_attempts=_FOR_EVER,
        # Fail at once while cut off, rather than deliver stale requests later.
        pending_size=0,
        # Every subject is built from escaped tokens.
        skip_subject_validation=True,
        **options,
    )
    try:
        yield connection
    finally:
        is_leaving = True
        await _close(connection)


def _is_worth_logging(line: logging.LogRecord) -> bool:
    """nats-py makes asyncio warn each time that a server ends a TLS connection."""
    return "eof_received()" not in str(line.msg)


async def _close(connection: _Connection) -> None:
    """What is still to be sent gets a moment to leave, but a dead link does not hold up a stop."""
    cutoff = asyncio.get_running_loop().call_later(_CLOSING_SECONDS, connection.drop_socket)
    try:
        with suppress(OSError):
            await connection.close()
    finally:
        cutoff.cancel()
