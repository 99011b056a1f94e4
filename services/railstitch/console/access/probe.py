"""Asking a console whether it is ready. Containers do so often, so this imports little."""

import socket
import ssl
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

from railstitch.runtime.security.holder import CONSOLE_NAME
from railstitch.runtime.security.identity import Identity

HEALTH = "/health"


def trouble_at(url: str, identity: Identity | None, seconds: float) -> str | None:
    """With an identity it must be a console of that authority, whatever it shows browsers."""
    try:
        parts = urlsplit(url)
        host = parts.hostname or ""
        with closing(HTTPConnection(host, parts.port, timeout=seconds)) as connection:
            connection.connect()
            if parts.scheme == "https":
                connection.sock = _secured(connection.sock, host, identity)
            connection.request("GET", HEALTH)
            status = connection.getresponse().status
    except ssl.SSLCertVerificationError as error:
        return f"is not trusted: {error.verify_message}. Give an --identity of its authority."
    except (OSError, HTTPException, ValueError) as error:
        return f"does not answer: {error}"
    if status == HTTPStatus.SERVICE_UNAVAILABLE:
        return "is not ready."
    return None if status == HTTPStatus.OK else f"answers with status {status}."


def _secured(link: socket.socket, host: str, identity: Identity | None) -> ssl.SSLSocket:
    context = ssl.create_default_context(cadata=identity.authority.decode() if identity else None)
    return context.wrap_socket(link, server_hostname=CONSOLE_NAME if identity else host)
