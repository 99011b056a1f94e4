"""The real console in the test's own process, and a program's way of calling it."""

import asyncio
import json
from contextlib import asynccontextmanager, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

from railstitch.console.access.person import SCOPE_KEY, Person
from railstitch.console.access.serving import serving
from railstitch.console.live.app import console_app
from railstitch.runtime.security.holder import Role
from tests.live.corridors import PATIENCE, live_corridor

MARKUP = "<img src=x onerror=alert(1)>"

CHIEF = Person(name="bo", role=Role.CHIEF)
VIEWER = Person(name="vi", role=Role.VIEWER)
DESK = Person(name="ann", role=Role.DESK, area="T1")


def steady_corridor(folder, scratch, **settings):
    """A slow area is not taken for silent, so there is no revision that the test did not cause."""
    return live_corridor(folder, scratch, silence_seconds=PATIENCE, **settings)


@asynccontextmanager
async def console_of(live, person=CHIEF, servers=("orchestrator",)):
    """Gives its URL. Whoever calls it is that person, as if they had logged in."""
    addresses, desks = list(map(live.address_of, servers)), {"T1": live.address_of("T1")}
    async with console_app(live.folder, addresses, None, desks) as app:

        async def logged_in(scope, receive, send):
            await app({**scope, SCOPE_KEY: person}, receive, send)

        async with serving(logged_in, "127.0.0.1:0") as url:
            yield url


def _connection(url):
    return closing(HTTPConnection(urlsplit(url).netloc, timeout=PATIENCE))


async def post(url, call, body):
    """Gives the status and the answer."""

    def ask():
        with _connection(url) as connection:
            data = body if isinstance(body, bytes) else json.dumps(body).encode()
            connection.request("POST", f"/api/{call}", data, {"Content-Type": "application/json"})
            response = connection.getresponse()
            return response.status, json.load(response)

    return await asyncio.to_thread(ask)


async def news(url, kind, holds=lambda news: True):
    """The first of its kind on a new stream that is as wanted."""
    address = urlsplit(url)
    async with asyncio.timeout(PATIENCE):
        reader, writer = await asyncio.open_connection(address.hostname, address.port, limit=2**24)
        with closing(writer):
            writer.write(f"GET /api/stream HTTP/1.0\r\nHost: {address.netloc}\r\n\r\n".encode())
            while True:
                await reader.readuntil(f"event: {kind}\ndata: ".encode())
                found = json.loads(await reader.readline())
                if "failure" not in found and holds(found):
                    return found
