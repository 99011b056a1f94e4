"""Where a service listens, and under which NATS subjects it is found."""

import hashlib
import ipaddress
import re
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from railstitch.model.errors import InputError, Mistake
from railstitch.runtime.limits import Limits
from railstitch.runtime.security.holder import Holder
from railstitch.runtime.security.identity import Identity

USUAL_CORRIDOR = "main"

_LONGEST_TOKEN = 128
LARGEST_PORT = 65535


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How one service is reached."""

    nats: str
    """One URL, or those of a cluster with commas between."""
    listen: str
    corridor: str
    """Keeps corridors that share a NATS server apart."""
    identity: Identity | None = None
    advertise: str | None = None
    """The address by which others reach it, if that is not the one it listens on."""
    metrics: str | None = None
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        is_secured = self.identity is not None
        listening_address(self.listen, "--listen", is_secured=is_secured)
        if self.metrics is not None:
            listening_address(self.metrics, "--metrics", is_secured=is_secured)
        if self.advertise is not None:
            host_and_port(self.advertise, "--advertise")
        nats_urls(self.nats)


def host_and_port(address: str, flag: str) -> tuple[str, int]:
    parts = re.fullmatch(r"([\w.-]+|\[?[0-9A-Fa-f:.]+\]?):([0-9]{1,5})", address, re.ASCII)
    if parts is None or int(parts[2]) > LARGEST_PORT:
        cause = f'"{address}" is not a host and a port. Write it like 127.0.0.1:7400.'
        raise InputError([Mistake(flag, cause)])
    return parts[1], int(parts[2])


def listening_address(address: str, flag: str, *, is_secured: bool) -> tuple[str, int]:
    """The host and port. Unless calls are encrypted and authenticated, it must be on loopback."""
    host, port = host_and_port(address, flag)
    if not (is_secured or is_loopback(host)):
        cause = (
            f'"{host}" is not a loopback address. Without certificates a service listens only on '
            "this machine: use 127.0.0.1 or [::1], or make them with `railstitch secure` and "
            "give --identity."
        )
        raise InputError([Mistake(flag, cause)])
    if (ip := ip_of(host)) is None:
        return host, port
    return (f"[{ip}]" if ip.version == 6 else str(ip)), port


def loopback(address: str) -> tuple[str, int]:
    return listening_address(address, "--listen", is_secured=False)


def is_loopback(host: str) -> bool:
    ip = ip_of(host)
    return ip is not None and ip.is_loopback


def ip_of(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """None for a name that would have to be looked up."""
    try:
        return ipaddress.ip_address("127.0.0.1" if host == "localhost" else host.strip("[]"))
    except ValueError:
        return None


def area_subject(corridor: str, area: str) -> str:
    return f"railstitch.{token(corridor)}.area.{token(area)}"


def inbox_of(holder: Holder) -> str:
    """How the subjects begin on which a user of NATS gets its replies."""
    area = f".{token(holder.area)}" if holder.area else ""
    return f"_INBOX.{token(holder.corridor)}.{holder.role}{area}"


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


def nats_urls(urls: str) -> list[str]:
    # A comma parts two URLs only before a scheme, as a password may hold one.
    each = re.split(r"\s*,\s*(?=\w+://)", urls)
    if not all(map(_is_nats_url, each)):
        # The URL is not repeated, as it may hold a password.
        cause = "this is not a NATS URL. Write it like nats://127.0.0.1:4222."
        raise InputError([Mistake("--nats", cause)])
    return each


def _is_nats_url(url: str) -> bool:
    try:
        parts = urlsplit(url)
        host = parts.hostname or ","
        return parts.scheme in ("nats", "tls") and "," not in host and parts.port != 0
    except ValueError:
        return False
