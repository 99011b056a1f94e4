"""The orchestrator's side of NATS: a request to an area, and its reply."""

import asyncio
import itertools
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from functools import cache, partial

from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import Error as NatsError

from railstitch.model.errors import InputError
from railstitch.runtime import frames
from railstitch.runtime.addresses import area_subject, token
from railstitch.runtime.errors import AreaFailedError, AreaUnreachableError
from railstitch.v1.errors_pb2 import BadInput
from railstitch.wire.errors import mistakes_from_wire

Send = Callable[[str, bytes], Awaitable[bytes]]

_PROBES = 30
"""A call is asked after so many times before patience runs out."""

# These stand in for a frame, and never travel.
_NO_RESPONDERS, _SILENT, _CUT_OFF = b"", b"s", b"c"
_UNREACHABLE = {
    _NO_RESPONDERS: "is not on NATS. Start its service, with the same --nats and --corridor.",
    _SILENT: "has stopped answering. Look at its service and its network.",
    _CUT_OFF: "cannot be reached, as the orchestrator has lost its connection to NATS.",
    frames.UNKNOWN: "has lost a request, through a restart or a broken connection. Plan again.",
}


@asynccontextmanager
async def sending(
    connection: Client,
    corridor: str,
    patience: float = frames.PATIENCE,
    subject: Callable[[str, str], str] = area_subject,
) -> AsyncIterator[Send]:
    """Gives `send(area, request)`. An area may take any time, so long as it answers probes.

    One watcher looks after all slow calls, which spares each quick one a timer of its own.
    """
    requester = _Requester(connection, partial(subject, corridor))
    await connection.subscribe(f"{requester.inbox}.*.*", cb=requester.hear)
    watcher = asyncio.create_task(requester.watch(patience))
    try:
        yield requester.send
    finally:
        watcher.cancel()


class _Requester:
    def __init__(self, connection: Client, subject: Callable[[str], str]) -> None:
        self.inbox = connection.new_inbox()
        self._connection = connection
        self._subject, self._token = cache(subject), cache(token)
        self._numbers = itertools.count()
        self._lines: dict[str, frames.Line] = {}

    async def send(self, area: str, request: bytes) -> bytes:
        # An area may publish only under its own token, so it cannot answer for another.
        reply = f"{self.inbox}.{self._token(area)}.{next(self._numbers)}"
        line = self._lines[reply] = frames.Line(self._connection, self._subject(area), reply)
        try:
            for frame in frames.split(request, self._connection.max_payload):
                heard = await _ask(area, line, frame)
            if heard.startswith(frames.WHOLE):
                return heard[1:]
            return await frames.gather(heard, partial(_ask, area, line))
        except (asyncio.CancelledError, AreaUnreachableError):
            with suppress(NatsError):
                await line.say(frames.CANCEL)
            raise
        finally:
            del self._lines[reply]

    async def hear(self, message: Msg) -> None:
        if line := self._lines.get(message.subject):
            line.quiet = 0
            if message.data != frames.WORKING:
                line.hear(message.data)

    async def watch(self, patience: float) -> None:
        pause = patience / _PROBES
        while True:
            await asyncio.sleep(pause)
            for line in list(self._lines.values()):
                if line.quiet >= patience:
                    line.hear(_SILENT)
                elif line.quiet:
                    await _probe(line)
                line.quiet += pause


async def _probe(line: frames.Line) -> None:
    try:
        await line.say(frames.PROBE)
    except NatsError:
        line.hear(_CUT_OFF)


async def _ask(area: str, line: frames.Line, frame: bytes) -> bytes:
    """The area's next frame, unless that tells of an error."""
    try:
        heard = await line.ask(frame)
    except NatsError:
        heard = _CUT_OFF
    kind = heard[:1]
    if kind in _UNREACHABLE:
        raise AreaUnreachableError(area, _UNREACHABLE[kind])
    if kind == frames.BAD_INPUT:
        raise InputError(mistakes_from_wire(BadInput.FromString(heard[1:])))
    if kind == frames.FAILED:
        raise AreaFailedError(area, heard[1:].decode(errors="replace"))
    return heard
