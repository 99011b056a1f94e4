"""A client's connection to a service."""

from collections.abc import Sequence

import grpc

from railstitch.runtime.security.identity import Identity

Option = tuple[str, int | str]

_OPTIONS: tuple[Option, ...] = (
    ("grpc.max_receive_message_length", -1),
    ("grpc.enable_http_proxy", 0),
)
_WATCHFUL: tuple[Option, ...] = (
    ("grpc.keepalive_time_ms", 10_000),
    ("grpc.keepalive_timeout_ms", 10_000),
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
)
_NO_CONNECTION = "failed to connect to all addresses"


def open_channel(
    address: str, identity: Identity | None, options: Sequence[Option] = _WATCHFUL
) -> grpc.aio.Channel:
    """It takes answers of any size. Unless given other options, it notices a dead link."""
    options = (*_OPTIONS, *options)
    if identity is None:
        return grpc.aio.insecure_channel(address, options)
    return grpc.aio.secure_channel(address, _credentials(identity), options)


def blocking_channel(address: str, identity: Identity | None) -> grpc.Channel:
    """For a program without asyncio."""
    if identity is None:
        return grpc.insecure_channel(address, _OPTIONS)
    return grpc.secure_channel(address, _credentials(identity), _OPTIONS)


def _credentials(identity: Identity) -> grpc.ChannelCredentials:
    return grpc.ssl_channel_credentials(identity.authority, identity.key, identity.certificate)


def explained(error: grpc.RpcError, identity: Identity | None) -> str:
    """A failed call's words. TLS tells a refused client little, so a likely cause is added."""
    words = error.details() or error.code().name
    if _NO_CONNECTION not in words or "Connection refused" in words:
        return words
    if identity is None:
        return f"{words}. If the service has certificates, give --identity."
    return (
        f"{words}. The service may have no certificates, or those of another authority, "
        "or none for this host name (`railstitch secure --host`)."
    )
