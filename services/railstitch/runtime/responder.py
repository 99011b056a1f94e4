"""An area's side of NATS: it answers the orchestrator's requests."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial

from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import Error as NatsError
from nats.errors import NoRespondersError

from railstitch.model.errors import InputError
from railstitch.runtime import frames
from railstitch.runtime.addresses import area_subject
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.logs import log
from railstitch.wire.errors import mistakes_to_wire

Answer = Callable[[bytes], Awaitable[bytes]]

_TWIN_SECONDS = 2
"""How long another service of the same area has to speak up."""


@asynccontextmanager
async def responding(
    connection: Client,
    corridor: str,
    area: str,
    answer: Answer,
    is_quick: Callable[[bytes], bool] = lambda _: False,
) -> AsyncIterator[None]:
    """Answers for the area, unless another service does."""
    subject = area_subject(corridor, area)
    if await _is_served(connection, subject):
        raise ServiceError(
            f"another service already answers for area {area} on this NATS server. "
            "Stop it, or give this corridor another --corridor."
        )
    async with answering(connection, subject, answer, is_quick):
        yield


@asynccontextmanager
async def answering(
    connection: Client,
    subject: str,
    answer: Answer,
    is_quick: Callable[[bytes], bool] = lambda _: False,
) -> AsyncIterator[None]:
    """Requests start in the order sent, and may then overlap.

    A quick one is answered without a task of its own, and must not wait for anything.
    """
    responder = _Responder(connection, answer, is_quick)
    subscription = await connection.subscribe(subject, cb=responder.hear)
    await connection.flush()
    try:
        yield
    finally:
        with suppress(NatsError):
            await subscription.unsubscribe()
        await responder.cancel_all()


async def _is_served(connection: Client, subject: str) -> bool:
    try:
        await connection.request(subject, frames.PROBE, timeout=_TWIN_SECONDS)
    except (NoRespondersError, TimeoutError):
        return False
    return True


class _Responder:
    def __init__(
        self, connection: Client, answer: Answer, is_quick: Callable[[bytes], bool]
    ) -> None:
        self._connection = connection
        self._answer, self._is_quick = answer, is_quick
        self._calls: dict[str, tuple[frames.Line, asyncio.Task[None]]] = {}

    async def hear(self, message: Msg) -> None:
        frame, caller = message.data, message.reply
        if not caller:
            return
        if caller in self._calls:
            line, task = self._calls[caller]
            if frame == frames.PROBE:
                await line.say(frames.WORKING)
            elif frame == frames.CANCEL:
                del self._calls[caller]
                task.cancel()
            else:
                line.hear(frame)
        elif frame.startswith((frames.WHOLE, frames.FIRST)):
            reply = None
            if frame.startswith(frames.WHOLE) and not self._calls and self._is_quick(frame[1:]):
                reply = await self._reply(frame[1:])
                if len(reply) == 1:
                    await self._connection.publish(caller, reply[0])
                    return
            line = frames.Line(self._connection, caller)
            self._calls[caller] = line, asyncio.create_task(self._serve(caller, line, frame, reply))
        elif frame != frames.CANCEL:
            await self._connection.publish(caller, frames.UNKNOWN)

    async def cancel_all(self) -> None:
        tasks = [task for _, task in self._calls.values()]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    async def _serve(
        self, caller: str, line: frames.Line, first: bytes, reply: list[bytes] | None
    ) -> None:
        try:
            if first.startswith(frames.WHOLE):
                request = first[1:]
            else:
                request = await frames.gather(first, partial(_ask, line))
            *leading, last = reply or await self._reply(request)
            for frame in leading:
                await _ask(line, frame)
            await line.say(last)
        except (NatsError, TimeoutError) as error:
            log.warning("a call from the orchestrator broke off", reason=repr(error))
        finally:
            self._calls.pop(caller, None)

    async def _reply(self, request: bytes) -> list[bytes]:
        largest = self._connection.max_payload
        try:
            return list(frames.split(await self._answer(request), largest))
        except InputError as error:
            mistakes = mistakes_to_wire(error.mistakes, room=largest // 2)
            return [frames.BAD_INPUT + mistakes.SerializeToString()]
        except Exception as error:
            if isinstance(error, ServiceError):
                log.warning("refused the orchestrator", reason=str(error))
            else:
                log.exception("could not answer the orchestrator")
            text = f"{type(error).__name__}: {error}".encode(errors="replace")
            return [(frames.FAILED + text)[:largest]]


async def _ask(line: frames.Line, frame: bytes) -> bytes:
    async with asyncio.timeout(frames.PATIENCE):
        return await line.ask(frame)
