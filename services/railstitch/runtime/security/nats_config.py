"""The configuration of a secured NATS server, alone or as one of three."""

import json
from collections.abc import Mapping

from railstitch.formats.mistakes import refusal
from railstitch.runtime.addresses import LARGEST_PORT, is_loopback, token
from railstitch.runtime.security.holder import Role
from railstitch.runtime.security.identity import AUTHORITY, CERTIFICATE, KEY, NATS_AUTHORITY
from railstitch.runtime.security.nats_users import Json, accounts
from railstitch.runtime.security.roster import Member, Roster

CONFIG = "nats.conf"

_HEADING = """\
# Written by `railstitch secure`, which writes it again on every run.
# Start the server in this folder: nats-server -c nats.conf
# It keeps its streams in ./data, which may be a link or a mount point.
"""
_LOOPBACK, _ANY_ADDRESS = "127.0.0.1", "0.0.0.0"
_MONITORING_PORT = 8222
_HANDSHAKE_SECONDS = 5
_OWN_FILES = {"cert_file": CERTIFICATE, "key_file": KEY, "timeout": _HANDSHAKE_SECONDS}


def configs(roster: Roster) -> Mapping[str, str]:
    """The text for each server, by its folder."""
    _check(roster)
    users = accounts([member.credentials.holder for member in roster.members])
    return {
        node.folder: _HEADING + json.dumps(_config(node, roster, users), indent=2) + "\n"
        for node in roster.having(Role.NATS)
    }


def urls(roster: Roster) -> str:
    """For --nats."""
    nodes = roster.having(Role.NATS)
    return ",".join(f"tls://{_address(node, roster, roster.nats_port)}" for node in nodes)


def _config(node: Member, roster: Roster, users: Json) -> Json:
    is_local = all(map(is_loopback, node.hosts))
    host = _host(node) if is_local else _ANY_ADDRESS
    shift = _shift(node, roster)
    config: Json = {
        "server_name": node.name,
        "listen": f"{host}:{roster.nats_port + shift}",
        "tls": {**_OWN_FILES, "ca_file": AUTHORITY, "verify_and_map": True},
        # Otherwise a power cut could lose an event that has been acknowledged.
        "jetstream": {"store_dir": "data", "sync_interval": "always"},
        "ping_interval": "2s",
        "ping_max": 4,
    }
    if not is_local:
        config["http"] = f"{_LOOPBACK}:{_MONITORING_PORT + shift}"
    if len(roster.having(Role.NATS)) > 1:
        config["cluster"] = {"listen": f"{host}:{roster.route_port + shift}"} | _cluster(roster)
    return config | {"accounts": users}


def _cluster(roster: Roster) -> Json:
    nodes = roster.having(Role.NATS)
    return {
        "name": f"railstitch-{token(roster.corridor)}",
        "routes": [f"nats://{_address(node, roster, roster.route_port)}" for node in nodes],
        # Clients use the names that they were given, which are in the certificates.
        "no_advertise": True,
        "tls": {
            **_OWN_FILES,
            "ca_file": NATS_AUTHORITY,
            "pinned_certs": [node.credentials.holder.key for node in nodes],
        },
    }


def _check(roster: Roster) -> None:
    nodes = roster.having(Role.NATS)
    local = [node for node in nodes if is_loopback(_host(node))]
    if 0 < len(local) < len(nodes):
        cause = f"the other servers cannot reach {local[0].name}. Add --host {local[0].name}=HOST."
        raise refusal("--host", cause)
    shift = max(_shift(node, roster) for node in nodes)
    if max(roster.nats_port, roster.route_port) + shift > LARGEST_PORT:
        raise refusal("--nats-port", f"the servers would need ports above {LARGEST_PORT}.")
    if len(nodes) > 1 and abs(roster.nats_port - roster.route_port) <= shift:
        raise refusal("--route-port", "it would share a port with --nats-port. Choose another.")


def _host(node: Member) -> str:
    """The first of its hosts that another machine could use."""
    host = min(node.hosts, key=is_loopback, default=_LOOPBACK)
    return f"[{host}]" if ":" in host else host


def _shift(node: Member, roster: Roster) -> int:
    """Servers that share a host take one port after another."""
    return [each for each in roster.having(Role.NATS) if _host(each) == _host(node)].index(node)


def _address(node: Member, roster: Roster, first_port: int) -> str:
    return f"{_host(node)}:{first_port + _shift(node, roster)}"
