"""A log of records numbered 1, 2, 3 and so on, with a snapshot beside it."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import partial
from typing import NamedTuple

from railstitch.runtime.store import chain, retention
from railstitch.runtime.store.chain import Tip
from railstitch.runtime.store.errors import ConflictError, DeposedError, GoneError
from railstitch.runtime.store.names import PLANS
from railstitch.runtime.store.retrying import Hiccup, patiently
from railstitch.runtime.store.stream import Stream

_MOST_AT_ONCE = 128
_BYTES_AT_ONCE = 4 << 20


class Record(NamedTuple):
    sequence: int
    data: bytes


class Log:
    """Every call rides out a few seconds without NATS, and then raises StoreError."""

    def __init__(self, stream: Stream, term: int = 0, *, keeps_all: bool = False) -> None:
        self._stream = stream
        self._term = term
        self._keeps_all = keeps_all
        self._tip: Tip | None = None
        """As our last write left it. If others have written since, the next write is refused."""
        self._writing = asyncio.Lock()

    async def append(self, data: bytes, *, after: int) -> int:
        """Stores the record that follows `after`, and gives its sequence once it is stored.

        If that very record is there already, this is taken for a retry, and succeeds.
        """
        sequence = after + 1

        async def write(tip: Tip) -> Tip:
            if tip.sequence == after:
                return await chain.put_record(self._stream, tip, data, sequence)
            _check_has(tip, after)
            if await self._get(sequence) != (sequence, data):
                raise ConflictError(f"the log has gone on from {after} to {tip.sequence}")
            return tip

        await self._write(write)
        if self._stream.place.part == PLANS and not self._keeps_all:
            await retention.drop_old_plans(self._stream, sequence)
        return sequence

    async def save_snapshot(self, data: bytes, sequence: int) -> None:
        """Keeps the state as of a record, and lets go of the old records that it stands for."""

        async def write(tip: Tip) -> Tip:
            _check_has(tip, sequence)
            if tip.covered > sequence:
                return tip
            return await chain.put_snapshot(self._stream, tip, data, sequence)

        await self._write(write)
        if not self._keeps_all:
            await retention.drop_old_events(self._stream)

    async def fence(self) -> None:
        """From now on no earlier term can write."""

        async def write(tip: Tip) -> Tip:
            if tip.term == self._term:
                return tip
            return await chain.put_term(self._stream, tip, self._term)

        await self._write(write)

    async def begin_after(self, sequence: int) -> None:
        """Makes an empty log go on where another left off."""

        async def write(tip: Tip) -> Tip:
            if tip.position:
                return tip
            return await chain.put_term(self._stream, Tip(sequence=sequence), self._term)

        await self._write(write)

    async def snapshot(self) -> Record | None:
        async def attempt() -> Record | None:
            if (end := await self._stream.last(chain.SNAPSHOT)) is None:
                return None
            return Record(chain.tip_at(end).covered, await chain.whole_data(self._stream, end))

        return await patiently(attempt)

    async def get(self, sequence: int) -> Record | None:
        """None if it is yet to come, or past retention."""
        return await patiently(partial(self._get, sequence))

    async def last(self) -> Record | None:
        while sequence := await self.last_sequence():
            if (record := await self.get(sequence)) is not None:
                return record
            if sequence == await self.last_sequence():
                raise GoneError(f"record {sequence}, the last, has been removed from the store")
        return None

    async def last_sequence(self) -> int:
        return chain.tip_at(await patiently(self._stream.last)).sequence

    async def first_sequence(self) -> int:
        """Of the oldest record that is kept, or 0."""
        return chain.tip_at(await patiently(partial(self._stream.first, chain.RECORDS))).sequence

    async def read(self, after: int | None = None, to: int | None = None) -> AsyncIterator[Record]:
        """In order, up to `to` or the present end. With no `after`, from the oldest kept."""
        to = await self.last_sequence() if to is None else to
        done = max(await self.first_sequence() - 1, 0) if after is None else after
        count = 1
        while done < to:
            records = await self._get_all(range(done + 1, min(done + count, to) + 1))
            for record in records:
                yield record
            done = records[-1].sequence
            largest = max(len(record.data) for record in records)
            count = max(1, min(4 * count, _MOST_AT_ONCE, _BYTES_AT_ONCE // (largest + 1)))

    async def _get_all(self, sequences: range) -> list[Record]:
        found = await asyncio.gather(*map(self.get, sequences), return_exceptions=True)
        records = []
        for sequence, each in zip(sequences, found, strict=True):
            if not isinstance(each, Record):
                raise each or GoneError(f"record {sequence} is no longer kept")
            records.append(each)
        return records

    async def _get(self, sequence: int) -> Record | None:
        if (end := await self._stream.last(chain.record_ending(sequence))) is None:
            return None
        return Record(sequence, await chain.whole_data(self._stream, end))

    async def _write(self, write: Callable[[Tip], Awaitable[Tip]]) -> None:
        """After any failure the next attempt starts from what the stream really holds."""

        async def attempt() -> None:
            async with self._writing:
                tip, self._tip = self._tip, None
                tip = tip or chain.tip_at(await self._stream.last())
                if tip.term > self._term:
                    raise DeposedError(f"another orchestrator leads now, in term {tip.term}")
                self._tip = await write(tip)

        await patiently(attempt)


def _check_has(tip: Tip, sequence: int) -> None:
    if tip.sequence < sequence:
        raise Hiccup(
            f"its log ends at {tip.sequence}, but this service has read up to {sequence}. "
            "If the store was restored or emptied, restart the service"
        )
