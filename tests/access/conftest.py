"""The real door and the real guard, around an app that only passes each call on."""

import asyncio
import shutil
from contextlib import AsyncExitStack, asynccontextmanager
from types import SimpleNamespace

import grpc
import pytest
from starlette.applications import Starlette
from starlette.responses import HTMLResponse, JSONResponse, StreamingResponse
from starlette.routing import Route

from railstitch.console.access.person import person_of
from railstitch.console.access.serving import Access, serving
from railstitch.runtime.channels import open_channel
from tests.access.visitors import PATIENCE, AsyncVisitor, password_in
from tests.security.authority import Authority
from tests.security.mocks import PATH, mock_server

PAGE = """<!doctype html><title>Console</title><h1>The plan</h1>
<form method="post" action="logout"><button>Log out</button></form>"""


@pytest.fixture(scope="session")
def _secured(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("secured"), areas=["T1", "T2"], chiefs=["Åse O'Neil"])


@pytest.fixture
def authority(_secured, tmp_path):
    """The chief is Åse O'Neil. There are also viewer, desk-T1 and desk-T2."""
    shutil.copytree(_secured.folder, tmp_path / "secured")
    return Authority(tmp_path / "secured", _secured.areas)


def relay(channels, calls):
    async def page(_request):
        return HTMLResponse(PAGE)

    async def session(request):
        person = person_of(request.scope)
        facts = ("name", "role", "area", "has_login")
        return JSONResponse({fact: getattr(person, fact) for fact in facts})

    async def call(request):
        service, method = request.path_params["service"], request.path_params["method"]
        calls.append(method)
        metadata = person_of(request.scope).metadata
        try:
            stub = channels[service].unary_unary(PATH[method])
            return JSONResponse((await stub(b"", metadata=metadata, timeout=PATIENCE)).decode())
        except grpc.aio.AioRpcError as error:
            return JSONResponse(error.code().name, 403)

    async def stream(_request):
        async def events():
            yield "data: hello\n\n"
            await asyncio.Future()

        return StreamingResponse(events(), media_type="text/event-stream")

    calling = Route("/call/{service}/{method}", call, methods=["POST"])
    reading = Route("/", page), Route("/session", session), Route("/stream", stream)
    return Starlette(routes=[*reading, calling])


@pytest.fixture
def console(authority):
    @asynccontextmanager
    async def console(*, is_secured=True, **settings):
        def identity(folder):
            return authority.identity(folder) if is_secured else None

        def stranger():
            return AsyncVisitor(url, is_secured and authority.folder / "console" / "ca.pem")

        async def logged_in(name):
            visitor = stranger()
            answer = await visitor.log_in(name, password_in(authority.folder / "people" / name))
            assert answer.status == 303, answer.text
            return visitor

        async with AsyncExitStack() as stack:
            enter, channels, calls = stack.enter_async_context, {}, []
            for name, folder in {"orchestrator": "orchestrator", "T1": "areas/T1"}.items():
                server = await enter(mock_server(identity(folder)))
                channels[name] = await enter(open_channel(server.address, identity("console")))
            access = Access(identity=identity("console"), **settings)
            url = await enter(serving(relay(channels, calls), "127.0.0.1:0", access))
            yield SimpleNamespace(url=url, calls=calls, stranger=stranger, logged_in=logged_in)

    return console
