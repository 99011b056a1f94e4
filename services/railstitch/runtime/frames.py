"""How a request or a reply of any size travels in NATS messages.

A frame is one byte that gives its kind, then a body. All the frames of one call share its reply
subject. A payload that fits is one WHOLE frame. A larger one is FIRST, any number of MIDDLE, and
LAST, and each is sent only when the other side says GO_ON, so no buffer on the way can overflow.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterator

from nats.aio.client import Client

WHOLE, FIRST, MIDDLE, LAST, GO_ON = b"W", b"F", b"M", b"L", b"G"

PROBE, WORKING, UNKNOWN = b"?", b"w", b"u"
"""The caller asks after a slow call, and hears whether the area has it."""

CANCEL = b"x"

BAD_INPUT, FAILED = b"b", b"f"
"""In place of a reply: a BadInput message, or the text of any other error."""

PATIENCE = 30.0
"""Seconds of silence after which the other side is given up."""


class Line:
    """One side of one call. The sides speak in turn, so at most one frame is ever awaited."""

    __slots__ = ("_connection", "_next", "_reply", "_subject", "quiet")

    def __init__(self, connection: Client, subject: str, reply: str = "") -> None:
        self._connection = connection
        self._subject = subject
        self._reply = reply
        self._next: asyncio.Future[bytes] | None = None
        self.quiet = 0.0
        """Seconds since anything was heard, as far as a watcher has counted."""

    def say(self, frame: bytes) -> Awaitable[None]:
        return self._connection.publish(self._subject, frame, self._reply)

    async def ask(self, frame: bytes) -> bytes:
        """Says a frame, and waits for the other side's next."""
        self._next = asyncio.get_running_loop().create_future()
        await self.say(frame)
        return await self._next

    def hear(self, frame: bytes) -> None:
        if self._next is not None and not self._next.done():
            self._next.set_result(frame)


def split(payload: bytes, largest_frame: int) -> Iterator[bytes]:
    room = largest_frame - len(WHOLE)
    if len(payload) <= room:
        yield WHOLE + payload
        return
    for start in range(0, len(payload), room):
        kind = FIRST if start == 0 else MIDDLE if start + room < len(payload) else LAST
        yield kind + payload[start : start + room]


async def gather(first: bytes, ask: Callable[[bytes], Awaitable[bytes]]) -> bytes:
    """The payload that a FIRST frame begins."""
    frames = [first]
    while not frames[-1].startswith(LAST):
        frames.append(await ask(GO_ON))
    return b"".join(memoryview(frame)[1:] for frame in frames)
