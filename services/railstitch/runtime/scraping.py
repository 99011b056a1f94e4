"""The page that Prometheus reads.

prometheus-client's own server knows no roles, and one stalled TLS handshake holds up all others.
"""

import asyncio
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from http import HTTPStatus

from prometheus_client import generate_latest

from railstitch.runtime.addresses import listening_address
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.logs import log
from railstitch.runtime.metrics import REGISTRY
from railstitch.runtime.security.gate import Gate, presented
from railstitch.runtime.security.identity import Identity
from railstitch.runtime.security.roles import METRICS

_PATIENCE = 10
_LONGEST_REQUEST = 8192
_CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"


@asynccontextmanager
async def serving_metrics(address: str, identity: Identity | None) -> AsyncIterator[str]:
    """Gives the address in use. With an identity it is HTTPS, for chiefs and viewers."""
    host, port = listening_address(address, "--metrics", is_secured=identity is not None)
    try:
        server = await asyncio.start_server(
            partial(_visit, Gate(identity) if identity else None),
            host.strip("[]"),
            port,
            ssl=identity.server_context() if identity else None,
            ssl_handshake_timeout=_PATIENCE if identity else None,
            limit=_LONGEST_REQUEST,
        )
    except OSError:
        raise ServiceError(f"cannot serve metrics on {address}. Is the port in use?") from None
    address = f"{host}:{server.sockets[0].getsockname()[1]}"
    log.info("serving metrics", address=address)
    try:
        yield address
    finally:
        server.close()


async def _visit(
    gate: Gate | None, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
) -> None:
    try:
        with suppress(OSError, asyncio.IncompleteReadError, asyncio.LimitOverrunError):
            async with asyncio.timeout(_PATIENCE):
                status, body = _page(await reader.readuntil(b"\r\n\r\n"), gate, writer)
                head = (
                    f"HTTP/1.1 {status.value} {status.phrase}\r\nContent-Type: {_CONTENT_TYPE}\r\n"
                    f"Content-Length: {len(body)}\r\nConnection: close\r\n\r\n"
                )
                writer.write(head.encode() + body)
                await writer.drain()
    finally:
        writer.close()


def _page(
    request: bytes, gate: Gate | None, writer: asyncio.StreamWriter
) -> tuple[HTTPStatus, bytes]:
    if gate is not None and (reason := _objection(gate, writer.get_extra_info("ssl_object"))):
        peer = writer.get_extra_info("peername")[0]
        log.warning("call refused", method=METRICS, peer=peer, reason=reason)
        return HTTPStatus.FORBIDDEN, f"{reason}\n".encode(errors="replace")
    if not request.startswith((f"GET {METRICS} ".encode(), f"GET {METRICS}?".encode())):
        return HTTPStatus.NOT_FOUND, f"There is only GET {METRICS}.\n".encode()
    return HTTPStatus.OK, generate_latest(REGISTRY)


def _objection(gate: Gate, session: ssl.SSLObject) -> str | None:
    certificate = session.getpeercert(binary_form=True) or b""
    caller = presented(ssl.DER_cert_to_PEM_cert(certificate).encode())
    gate.refresh()
    if (doubt := gate.doubt(caller)) or caller is None:
        return doubt
    return gate.objection(caller.holder, METRICS)
