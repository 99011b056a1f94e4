"""One answer on its way to a browser: its protective headers, and the end of a stream."""

import asyncio
from collections.abc import Awaitable, Iterable

from starlette.datastructures import MutableHeaders
from starlette.types import Message, Send

from railstitch.runtime import metrics

_UNLESS_SET = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
}
_ALWAYS = {
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    # Under no-referrer, a form of our own would be sent without its Origin.
    "Referrer-Policy": "same-origin",
}


class Answer:
    def __init__(self, send: Send) -> None:
        self._send = send
        self._is_stream = asyncio.Event()
        self._is_complete = False

    async def send(self, message: Message) -> None:
        if message["type"] == "http.response.start":
            self._begin(message)
        elif not message.get("more_body"):
            self._is_complete = True
        await self._send(message)

    async def give(self, work: Awaitable[None], ends: Iterable[asyncio.Event]) -> None:
        """If the work sends a stream of events, that stops as soon as one of `ends` is set."""
        working = asyncio.ensure_future(work)
        tasks = [working, *(asyncio.create_task(self._streaming_past(end)) for end in ends)]
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)
        if not working.cancelled():
            working.result()
        if self._is_stream.is_set() and not self._is_complete:
            await self.send({"type": "http.response.body"})

    async def _streaming_past(self, end: asyncio.Event) -> None:
        await self._is_stream.wait()
        await end.wait()

    def _begin(self, message: Message) -> None:
        message.setdefault("headers", [])
        headers = MutableHeaders(scope=message)
        headers.update(_ALWAYS)
        for name, value in _UNLESS_SET.items():
            headers.setdefault(name, value)
        if headers.get("content-type", "").startswith("text/event-stream"):
            self._is_stream.set()
        metrics.console_answered(int(message["status"]))
