"""Where a service listens, and under which NATS subjects it is found."""

import hashlib
import ipaddress
import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from railstitch.model.errors import InputError, Mistake

_LONGEST_TOKEN = 128
_LARGEST_PORT = 65535


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How one service is reached."""

    nats: str
    listen: str
    corridor: str
    """Keeps corridors that share a NATS server apart."""

    def __post_init__(self) -> None:
        loopback(self.listen)
        _check_nats_url(self.nats)


def loopback(address: str) -> tuple[str, int]:
    """The host and port of an address. Calls are not encrypted, so it must be on loopback."""
    host, _, port = address.rpartition(":")
    if not (host and re.fullmatch(r"[0-9]{1,5}", port) and int(port) <= _LARGEST_PORT):
        cause = f'"{address}" is not a host and a port. Write it like 127.0.0.1:7400.'
        raise InputError([Mistake("--listen", cause)])
    try:
        ip = ipaddress.ip_address("127.0.0.1" if host == "localhost" else host.strip("[]"))
    except ValueError:
        ip = None
    if ip is None or not ip.is_loopback:
        cause = (
            f'"{host}" is not a loopback address. Calls are neither encrypted nor authenticated, '
            "so a service listens only on this machine: use 127.0.0.1 or [::1]."
        )
        raise InputError([Mistake("--listen", cause)])
    return (f"[{ip}]" if ip.version == 6 else str(ip)), int(port)


def area_subject(corridor: str, area: str) -> str:
    return f"railstitch.{token(corridor)}.area.{token(area)}"


def token(name: str) -> str:
    """Any name as one token of a subject. Different names give different tokens."""
    escaped = re.sub(
        r"[^A-Za-z0-9_-]+",
        lambda run: "".join(f"%{byte:02X}" for byte in run[0].encode(errors="surrogatepass")),
        name,
    )
    if 0 < len(escaped) <= _LONGEST_TOKEN:
        return escaped
    return "=" + hashlib.sha256(escaped.encode()).hexdigest()


def _check_nats_url(url: str) -> None:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("nats", "tls") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        usable = False
    if not usable:
        # The URL is not repeated, as it may hold a password.
        cause = "this is not a NATS URL. Write it like nats://127.0.0.1:4222."
        raise InputError([Mistake("--nats", cause)])
