"""The one interceptor that every gRPC call passes: who is calling, may they, and how often."""

import asyncio
import inspect
import math
from collections import defaultdict
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn

import grpc
from grpc import StatusCode

from railstitch.runtime import metrics
from railstitch.runtime.limits import MOST_OPEN_CALLS, RETRY_AFTER_KEY, Limits, Usage
from railstitch.runtime.logs import log
from railstitch.runtime.security.gate import Gate, presented
from railstitch.runtime.security.holder import ON_BEHALF_KEY, Credentials

Context = grpc.aio.ServicerContext[Any, Any]

_TEND_SECONDS = 1
_NOT_ON_BEHALF = "only a console may call for somebody else: a person of its own authority."


def caller_name(context: Context) -> str | None:
    """Whose call the guard has let in, or None on a service without certificates.

    It is the name in the caller's certificate, or that of the person for whom a console calls.
    """
    caller, named = _caller(context), _named(context)
    return _name(presented(named) if caller and named is not None else caller)


def _name(credentials: Credentials | None) -> str | None:
    return None if credentials is None else credentials.holder.name


def _named(context: Context) -> bytes | None:
    metadata: Any = context.invocation_metadata() or ()
    return next((value for key, value in metadata if key == ON_BEHALF_KEY), None)


def _caller(context: Context) -> Credentials | None:
    return next(map(presented, context.auth_context().get("x509_pem_cert", ())), None)


@dataclass(eq=False, kw_only=True)
class _Call:
    method: str
    context: Context
    caller: Credentials | None
    person: Credentials | None
    """The one for whom a console calls."""
    usage: Usage
    cutoff: asyncio.Timeout
    ending: tuple[StatusCode, str] | None = None

    def doubt(self, gate: Gate) -> str | None:
        return gate.doubt(self.caller) or (gate.doubt(self.person) if self.person else None)

    def end(self, code: StatusCode, words: str) -> None:
        if self.ending is None:
            self.ending = code, words
            self.cutoff.reschedule(0)

    async def refuse(self, code: StatusCode, words: str, *metadata: tuple[str, str]) -> NoReturn:
        if not self.usage.log_lines.take():
            who, peer = _name(self.person or self.caller), self.context.peer()
            log.warning(
                "call refused", method=self.method, code=code.name, who=who, peer=peer, reason=words
            )
        await self.context.abort(code, words, metadata)


class Guard(grpc.aio.ServerInterceptor):
    """Without a gate, everybody may do everything, and each connection counts as a caller."""

    def __init__(self, gate: Gate | None, limits: Limits) -> None:
        self._gate, self._limits = gate, limits
        self._usage: dict[str, Usage] = defaultdict(partial(Usage, limits))
        self._streams: set[_Call] = set()

    async def intercept_service(
        self,
        continuation: Callable[[grpc.HandlerCallDetails], Awaitable[Any]],
        handler_call_details: grpc.HandlerCallDetails,
    ) -> Any:
        handler = await continuation(handler_call_details)
        if handler is None:
            return None
        sides = (handler.request_streaming, handler.response_streaming)
        kind = "_".join("stream" if streams else "unary" for streams in sides)
        behaviour, method = getattr(handler, kind), handler_call_details.method

        async def guarded(request: Any, context: Context) -> Any:
            return await self._count(method, any(sides), partial(behaviour, request), context)

        make = getattr(grpc, f"{kind}_rpc_method_handler")
        return make(guarded, handler.request_deserializer, handler.response_serializer)

    async def tend(self) -> None:
        """Forgets idle callers, and ends the streams of those who are no longer accepted."""
        while True:
            await asyncio.sleep(_TEND_SECONDS)
            for key in [key for key, usage in self._usage.items() if usage.is_idle]:
                del self._usage[key]
            if self._gate is not None:
                self._gate.refresh()
                for call in self._streams:
                    if doubt := call.doubt(self._gate):
                        call.end(StatusCode.UNAUTHENTICATED, doubt)

    def end_watches(self) -> None:
        """They never end by themselves, so a stop need not wait for them."""
        for call in self._streams:
            if call.method.rpartition("/")[2].startswith("Watch"):
                call.end(StatusCode.UNAVAILABLE, "the service is stopping. Watch again.")

    async def _count(
        self, method: str, is_stream: bool, work: Callable[[Context], Any], context: Context
    ) -> Any:
        code = StatusCode.UNKNOWN
        try:
            response = await self._serve(method, is_stream, work, context)
            code = StatusCode.OK
            return response
        except asyncio.CancelledError:
            code = StatusCode.CANCELLED
            raise
        finally:
            said = context.code()
            metrics.call_ended(method, (said if isinstance(said, StatusCode) else code).name)

    async def _serve(
        self, method: str, is_stream: bool, work: Callable[[Context], Any], context: Context
    ) -> Any:
        call = self._call(method, context)
        await self._admit(call)
        return await (self._stream if is_stream else self._answer)(call, work)

    def _call(self, method: str, context: Context) -> _Call:
        caller = person = None
        if self._gate is not None:
            caller, named = _caller(context), _named(context)
            if caller and named is not None:
                person = self._gate.represented(caller.holder, named)
        who = person or caller
        return _Call(
            method=method,
            context=context,
            caller=caller,
            person=person,
            usage=self._usage[context.peer() if who is None else who.holder.key],
            cutoff=asyncio.timeout(None),
        )

    async def _admit(self, call: _Call) -> None:
        if self._gate is not None:
            if doubt := call.doubt(self._gate):
                await call.refuse(StatusCode.UNAUTHENTICATED, doubt)
            if call.person is None and _named(call.context) is not None:
                await call.refuse(StatusCode.PERMISSION_DENIED, _NOT_ON_BEHALF)
            who = call.person or call.caller
            assert who
            if objection := self._gate.objection(who.holder, call.method):
                await call.refuse(StatusCode.PERMISSION_DENIED, objection)
        if wait := call.usage.calls.take():
            words = f"a caller may make {self._limits.rate:g} calls a second. Send it again later."
            retry = RETRY_AFTER_KEY, str(math.ceil(wait * 1000))
            await call.refuse(StatusCode.RESOURCE_EXHAUSTED, words, retry)

    async def _answer(self, call: _Call, work: Callable[[Context], Any]) -> Any:
        if call.usage.open_calls >= MOST_OPEN_CALLS:
            words = f"a caller may have {MOST_OPEN_CALLS} calls open. Wait for their answers."
            await call.refuse(StatusCode.RESOURCE_EXHAUSTED, words)
        call.usage.open_calls += 1
        try:
            return await work(call.context)
        finally:
            call.usage.open_calls -= 1

    async def _stream(self, call: _Call, work: Callable[[Context], Any]) -> Any:
        if call.usage.open_streams >= self._limits.streams:
            words = f"a caller may have {self._limits.streams} streams open. Close one first."
            await call.refuse(StatusCode.RESOURCE_EXHAUSTED, words)
        call.usage.open_streams += 1
        self._streams.add(call)
        try:
            async with call.cutoff:
                return await _drained(work(call.context), call.context)
        except TimeoutError:
            if call.ending is None:
                raise
        finally:
            call.usage.open_streams -= 1
            self._streams.remove(call)
        await call.refuse(*call.ending)


async def _drained(responses: Any, context: Context) -> Any:
    """A handler either writes its responses or yields them."""
    if not inspect.isasyncgen(responses):
        return await responses
    try:
        async for response in responses:
            await context.write(response)
    finally:
        await responses.aclose()
    return None
