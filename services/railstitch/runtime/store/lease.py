"""The lease that says which orchestrator leads.

Its times decide only how soon a standby steps in. What keeps a deposed leader from writing is the
term, with which its successor fences the logs.
"""

import asyncio
import secrets
from contextlib import suppress
from datetime import datetime
from functools import partial

import msgspec

from railstitch.runtime.store.errors import DeposedError
from railstitch.runtime.store.retrying import Hiccup, for_ever, patiently
from railstitch.runtime.store.settings import usable
from railstitch.runtime.store.stream import Stream

LEASE_SECONDS = 3.0
_RENEWALS = 4
"""In one lease's time."""
_LOOKS = 12
_ENDING = "holder"


class Claim(msgspec.Struct, frozen=True):
    term: int = 0
    holder: str = ""
    """Random, and new at each start. Empty once the lease is given up."""
    address: str = ""


class Lease:
    def __init__(self, stream: Stream, seconds: float = LEASE_SECONDS) -> None:
        self._stream = stream
        self._seconds = seconds
        self._me = secrets.token_hex(8)
        self._position = 0
        self._since = 0.0
        """When we first saw the claim at that position."""

    async def take(self, address: str) -> Claim:
        """Waits until the lease is free."""

        async def attempt() -> Claim | None:
            held, is_live = await self._look()
            if is_live and held.holder != self._me:
                return None
            claim = Claim(held.term + 1, self._me, address)
            await self._put(claim, self._position)
            return claim

        while True:
            if (claim := await for_ever(attempt)) is not None:
                return claim
            await asyncio.sleep(self._seconds / _LOOKS)

    async def keep(self, claim: Claim) -> None:
        """Renews the lease until it is lost, and then raises StoreError."""
        pause = self._seconds / _RENEWALS
        while True:
            await asyncio.sleep(pause)
            await patiently(partial(self._replace, claim, claim), self._seconds - pause)

    async def give_up(self, claim: Claim) -> None:
        """If that fails, the lease runs out."""
        with suppress(Hiccup, DeposedError):
            await self._replace(claim, Claim(claim.term))

    async def leader(self) -> str | None:
        claim, is_live = await patiently(self._look)
        return claim.address if is_live else None

    async def term(self) -> int:
        claim, _ = await patiently(self._look)
        return claim.term

    async def begin_after(self, term: int) -> None:
        """Makes a new lease go on where another left off."""

        async def attempt() -> None:
            if await self._stream.last() is None:
                await self._put(Claim(term), 0)

        await patiently(attempt)

    async def _put(self, claim: Claim, after: int) -> None:
        await self._stream.put(_ENDING, msgspec.json.encode(claim), {}, after)

    async def _replace(self, ours: Claim, new: Claim) -> None:
        last = await self._stream.last()
        if last is None or (held := _decode(last.data)).term < ours.term:
            raise Hiccup("the lease has gone back to an earlier term")
        if held != ours:
            raise DeposedError(f"another orchestrator leads now, in term {held.term}")
        await self._put(new, last.position)

    async def _look(self) -> tuple[Claim, bool]:
        """The last claim, and whether it still holds."""
        now = datetime.fromisoformat(usable(await self._stream.info())["ts"])
        last = await self._stream.last()
        clock = asyncio.get_running_loop().time()
        if last is None:
            self._position = 0
            return Claim(), False
        if last.position != self._position:
            self._position, self._since = last.position, clock
        # NATS's clock lets a newcomer step in at once, and ours still counts if that is set back.
        age = max((now - last.time).total_seconds(), clock - self._since)
        claim = _decode(last.data)
        return claim, bool(claim.holder) and age < self._seconds


def _decode(data: bytes) -> Claim:
    return msgspec.json.decode(data, type=Claim)
