"""`railstitch health`: is a service ready? Containers run it often, so it imports little."""

import time
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railstitch.cli.flags import IdentityFolder, Json
from railstitch.cli.status import errors_in_words
from railstitch.runtime.errors import ServiceError

if TYPE_CHECKING:
    from railstitch.runtime.security.identity import Identity

_ANSWER_SECONDS = 5
_PAUSE_SECONDS = 0.2
_FOR_ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "[::]": "localhost"}
_USUAL_PORTS = {"http://": 80, "https://": 443}
_SCHEMES = tuple(_USUAL_PORTS)


def health(
    address: Annotated[str, typer.Argument(metavar="ADDRESS", envvar="RAILSTITCH_LISTEN")],
    identity: IdentityFolder = None,
    service: Annotated[
        str, typer.Option(metavar="NAME", help="Ask after one gRPC service, by its full name.")
    ] = "",
    wait: Annotated[
        float, typer.Option(metavar="S", min=0, help="Keep asking for so many seconds.")
    ] = 0,
    json: Json = False,
) -> None:
    """Ask whether the service at ADDRESS is ready. Exit status: 0 it is, 1 it is not.

    For a console, give its URL.
    """
    from railstitch.runtime.security.identity import load_identity

    with errors_in_words():
        address, own = _to_call(address), load_identity(identity)
        deadline = time.monotonic() + wait
        while (trouble := _trouble(address, own, service)) and time.monotonic() < deadline:
            time.sleep(_PAUSE_SECONDS)
        _answer(address, trouble, json)


def _to_call(address: str) -> str:
    from railstitch.runtime.addresses import host_and_port

    scheme = next((each for each in _SCHEMES if address.startswith(each)), "")
    address = address.removeprefix(scheme).removesuffix("/")
    if scheme and ":" not in address.rpartition("]")[2]:
        address += f":{_USUAL_PORTS[scheme]}"
    host, port = host_and_port(address, "ADDRESS")
    host = f"[{host.strip('[]')}]" if ":" in host else host
    return f"{scheme}{_FOR_ANY_ADDRESS.get(host, host)}:{port}"


def _answer(address: str, trouble: str | None, json: bool) -> None:
    if json:
        from railstitch.cli.screen import print_json

        print_json({"address": address, "ready": not trouble, "trouble": trouble})
    elif not trouble:
        typer.echo(f"{address} is ready.")
    if trouble:
        raise ServiceError(f"{address} {trouble}")


def _trouble(address: str, identity: "Identity | None", service: str) -> str | None:
    if not address.startswith(_SCHEMES):
        return _grpc_trouble(address, identity, service)
    from railstitch.console.access.probe import trouble_at

    return trouble_at(address, identity, _ANSWER_SECONDS)


def _grpc_trouble(address: str, identity: "Identity | None", service: str) -> str | None:
    import grpc
    from grpc_health.v1 import health_pb2, health_pb2_grpc

    from railstitch.runtime.channels import blocking_channel, explained

    request = health_pb2.HealthCheckRequest(service=service)
    with blocking_channel(address, identity) as channel:
        stub: Any = health_pb2_grpc.HealthStub(channel)
        try:
            answer = stub.Check(request, _ANSWER_SECONDS)
        except grpc.RpcError as error:
            if error.code() is grpc.StatusCode.NOT_FOUND:
                return "has no service of that name."
            return f"does not answer: {explained(error, identity)}"
    return None if answer.status == answer.SERVING else "is not ready."
