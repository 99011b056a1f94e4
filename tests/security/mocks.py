"""A real server with every call of the wire contract, each of which only names its caller."""

import asyncio
import importlib
import pkgutil
import ssl
from contextlib import asynccontextmanager, suppress

import grpc

from railstitch import v1
from railstitch.runtime.security.guard import caller_name
from railstitch.runtime.server import Server
from tests.security.authority import PATIENCE

UNLISTED = "/railstitch.v1.ChiefService/AddedLater"
WAIT = b"wait"
"""A request after whose first answer a stream stays open, and that a unary call never answers."""


def _methods():
    for module in pkgutil.iter_modules(v1.__path__):
        if module.name.endswith("_pb2"):
            file = importlib.import_module(f"{v1.__name__}.{module.name}").DESCRIPTOR
            for service in file.services_by_name.values():
                # A desk's own planner is not a service of ours.
                if service.name != "OutsidePlannerService":
                    for method in service.methods:
                        yield f"/{service.full_name}/{method.name}", method.server_streaming


IS_STREAM = dict(_methods())
PATH = {method.rpartition("/")[2]: method for method in IS_STREAM}


class _Everything(grpc.GenericRpcHandler):
    def service(self, details):
        if IS_STREAM.get(details.method):
            return grpc.unary_stream_rpc_method_handler(self._stream)
        is_known = details.method in (*IS_STREAM, UNLISTED)
        return grpc.unary_unary_rpc_method_handler(self._answer) if is_known else None

    async def _answer(self, request, context):
        if request == WAIT:
            await asyncio.Future()
        return str(caller_name(context)).encode()

    async def _stream(self, request, context):
        yield str(caller_name(context)).encode()
        if request == WAIT:
            await asyncio.Future()


@asynccontextmanager
async def mock_server(identity=None, limits=None):
    server = Server(identity=identity, limits=limits)
    register = lambda grpc_server: grpc_server.add_generic_rpc_handlers([_Everything()])  # noqa: E731
    async with server.listening("127.0.0.1:0", register):
        yield server


async def call(channel, method, request=b""):
    """The caller's name as the service has it."""
    method = PATH.get(method, method)
    if IS_STREAM.get(method):
        (answer,) = [each async for each in channel.unary_stream(method)(request, timeout=PATIENCE)]
        return answer.decode()
    return (await channel.unary_unary(method)(request, timeout=PATIENCE)).decode()


async def code_of(calling):
    try:
        await calling
    except grpc.aio.AioRpcError as error:
        return error.code().name
    return "OK"


async def open_watch(channel, method="WatchLivePlan"):
    watch = channel.unary_stream(PATH[method])(WAIT, timeout=PATIENCE)
    await watch.read()
    return watch


async def scrape(address, identity=None, *, trusting=None):
    host, port = address.split(":")
    context = trusting and ssl.create_default_context(cadata=trusting.authority.decode())
    if identity:
        context.load_cert_chain(identity.folder / "cert.pem", identity.folder / "key.pem")
    with suppress(OSError):
        reader, writer = await asyncio.open_connection(host, port, ssl=context)
        try:
            writer.write(b"GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n")
            return (await asyncio.wait_for(reader.read(), PATIENCE)).decode()
        finally:
            writer.transport.abort()
    return ""
