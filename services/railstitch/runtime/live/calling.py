"""Calling a live service that may be away for a while, or may not be the leader."""

import asyncio
import time
from collections.abc import AsyncGenerator, Callable, Sequence
from typing import Any, Self

import grpc
from google.protobuf.message import Message
from grpc import StatusCode

from railstitch.runtime.channels import explained, open_channel
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.limits import RETRY_AFTER_KEY
from railstitch.runtime.live.refusals import LEADER_KEY
from railstitch.runtime.security.identity import Identity
from railstitch.v1 import desk_pb2
from railstitch.v1.chief_pb2_grpc import ChiefServiceStub
from railstitch.v1.desk_pb2_grpc import DeskServiceStub

_CALL_SECONDS = 10
_FIRST_PAUSE = 0.05
_LONGEST_PAUSE = 1.0
AWAY = (StatusCode.UNAVAILABLE, StatusCode.DEADLINE_EXCEEDED)


class CallError(ServiceError):
    def __init__(self, code: StatusCode, reason: str) -> None:
        super().__init__(reason)
        self.code = code


class Caller:
    """A request's type names the call. It is sent again unchanged, so a write counts once.

    `tell` hears of each outage, once. `metadata` goes with every call.
    """

    def __init__(
        self,
        addresses: Sequence[str],
        identity: Identity | None = None,
        patience: float = 30,
        tell: Callable[[str], None] = lambda _: None,
        *,
        metadata: Sequence[tuple[str, bytes]] = (),
    ) -> None:
        self.patience, self._metadata = patience, tuple(metadata)
        self._addresses, self._identity, self._tell = list(addresses), identity, tell
        self._address, self._turn = addresses[0], 0
        self._channel = open_channel(self._address, identity)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._channel.close()

    def twin(self) -> "Caller":
        """For a watch beside other calls: a Caller makes one call at a time."""
        addresses = list(dict.fromkeys([self._address, *self._addresses]))
        return Caller(addresses, self._identity, self.patience, metadata=self._metadata)

    async def call(self, request: Message, *, is_long: bool = False) -> Any:
        """A long call, which waits for planning, has no deadline."""
        failures, since = 0, None
        while True:
            try:
                seconds = None if is_long else _CALL_SECONDS
                return await self._method(request)(
                    request, timeout=seconds, metadata=self._metadata
                )
            except grpc.aio.AioRpcError as error:
                failures, since = failures + 1, since or time.monotonic()
                has_tried_all = failures > len(self._addresses)
                if has_tried_all and time.monotonic() - since >= self.patience:
                    raise self._failure(error) from None
                await self._recover(error, failures)

    async def watch(self, resume: Callable[[], Message]) -> AsyncGenerator[Any, None]:
        """For as long as it is read. `resume` gives the request for what has not yet been seen."""
        failures = 0
        while True:
            request = resume()
            stream = self._method(request)(request, metadata=self._metadata)
            try:
                async for response in stream:
                    failures = 0
                    yield response
                await asyncio.sleep(_LONGEST_PAUSE)
            except grpc.aio.AioRpcError as error:
                failures += 1
                await self._recover(error, failures)
            finally:
                stream.cancel()

    def _method(self, request: Message) -> Any:
        is_desks = type(request).__module__ == desk_pb2.__name__
        stub = DeskServiceStub(self._channel) if is_desks else ChiefServiceStub(self._channel)
        return getattr(stub, type(request).__name__.removesuffix("Request"))

    async def _recover(self, error: grpc.aio.AioRpcError, failures: int) -> None:
        """Goes to the leader if one is named, or else to the next address."""
        hints = error.trailing_metadata() or grpc.aio.Metadata()
        if isinstance(millis := hints.get(RETRY_AFTER_KEY), str) and millis.isdecimal():
            await asyncio.sleep(min(int(millis) / 1000, _LONGEST_PAUSE))
            return
        if error.code() not in AWAY:
            raise self._failure(error) from None
        rounds, within_round = divmod(failures, len(self._addresses) + 1)
        if (rounds, within_round) == (1, 0):
            self._tell(f"{self._failure(error)} Trying again.")
        leader = hints.get(LEADER_KEY)
        is_listed = self._address in self._addresses
        if is_listed and isinstance(leader, str) and leader not in ("", *self._addresses):
            self._address = leader
        else:
            self._turn = (self._turn + 1) % len(self._addresses)
            self._address = self._addresses[self._turn]
        await self._channel.close()
        await asyncio.sleep(min(_FIRST_PAUSE * (2 ** min(rounds, 8) - 1), _LONGEST_PAUSE))
        # An old channel would wait ever longer before it tried again.
        self._channel = open_channel(self._address, self._identity)

    def _failure(self, error: grpc.aio.AioRpcError) -> CallError:
        code, reason = error.code(), explained(error, self._identity)
        if code is StatusCode.UNIMPLEMENTED:
            reason = (
                f"{self._address} does not take this call. `desk` needs an area's service and "
                "`chief` an orchestrator, started with --live."
            )
        elif code in AWAY:
            reason = f"{self._address} is not available: {reason.rstrip('.')}."
        return CallError(code, reason)
