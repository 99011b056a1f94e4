"""A program that calls a console over HTTP or HTTPS, and keeps its cookie as a browser would."""

import asyncio
import json
import ssl
import time
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPSConnection
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

PATIENCE = 120
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
JSON = {"Content-Type": "application/json"}


def password_in(folder):
    return (folder / "password.txt").read_text().strip()


class Visitor:
    """It blocks. For a console in the test's own event loop, use AsyncVisitor."""

    def __init__(self, url, authority=None):
        self._address, self.cookie = urlsplit(url).netloc, ""
        self._context = authority and ssl.create_default_context(cafile=authority)

    def open(self, path, body=None, headers=()):
        """The connection, and its answer before the body is read."""
        if self._context:
            link = HTTPSConnection(self._address, timeout=PATIENCE, context=self._context)
        else:
            link = HTTPConnection(self._address, timeout=PATIENCE)
        try:
            headers = {"Cookie": self.cookie, **dict(headers)}
            link.request("GET" if body is None else "POST", path, body, headers)
            return link, link.getresponse()
        except BaseException:
            link.close()
            raise

    def ask(self, path, body=None, headers=()):
        link, answer = self.open(path, body, headers)
        with closing(link):
            text = answer.read().decode()
        if cookie := answer.headers.get("Set-Cookie"):
            self.cookie = cookie.partition(";")[0]
        is_json = answer.headers.get_content_type() == "application/json"
        data = json.loads(text) if is_json else None
        return SimpleNamespace(status=answer.status, headers=answer.headers, text=text, json=data)

    def post(self, path, body):
        """It is sent again while a service is away, as one may seem to be on a slow machine."""
        deadline = time.monotonic() + PATIENCE
        while True:
            answer = self.ask(path, json.dumps(body), JSON)
            if answer.status != HTTPStatus.SERVICE_UNAVAILABLE or time.monotonic() > deadline:
                return answer

    def news(self, kind, holds):
        """The first of its kind on a new stream of the live console that is as wanted."""
        link, stream = self.open("/api/stream")
        assert stream.status == 200
        deadline, found = time.monotonic() + PATIENCE, None
        with closing(link):
            while (line := stream.readline()) and time.monotonic() < deadline:
                if line == f"event: {kind}\n".encode():
                    found = json.loads(stream.readline().removeprefix(b"data: "))
                    if holds(found):
                        return found
        raise AssertionError(f"it never came: {found}")

    def log_in(self, name, password):
        return self.ask("/login", urlencode({"name": name, "password": password}), FORM)


class AsyncVisitor:
    def __init__(self, url, authority=None):
        self.blocking = Visitor(url, authority)

    async def ask(self, *request, **more):
        return await asyncio.to_thread(self.blocking.ask, *request, **more)

    async def log_in(self, name, password):
        return await asyncio.to_thread(self.blocking.log_in, name, password)

    async def watch(self, path):
        """Opens a stream. Gives a task that is done once that has ended in good order."""
        link, answer = await asyncio.to_thread(self.blocking.open, path)
        assert answer.status == 200
        await asyncio.to_thread(answer.readline)

        def read_on():
            with closing(link):
                return answer.read()

        return asyncio.create_task(asyncio.to_thread(read_on))
