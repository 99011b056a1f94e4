"""One log of events, as the service that writes it keeps it: each request is stored once."""

import asyncio
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from typing import Protocol

from grpc import StatusCode

from railstitch.formats.mistakes import quoted
from railstitch.model.changes import Change, Event
from railstitch.model.errors import InputError
from railstitch.runtime import metrics
from railstitch.runtime.live.clock import Clock
from railstitch.runtime.live.memory import Memory, event_in
from railstitch.runtime.live.pages import page_of, stored_page
from railstitch.runtime.live.refusals import RefusedError, unavailable
from railstitch.runtime.live.waiting import Bell
from railstitch.runtime.live.writes import Write
from railstitch.runtime.logs import log
from railstitch.runtime.store import ConflictError, Log, Record
from railstitch.v1 import change_pb2 as wire
from railstitch.v1.desk_pb2 import ListAreaEventsResponse as Page
from railstitch.v1.stored_pb2 import StoredSnapshot
from railstitch.wire.changes import event_from_wire, event_to_wire, kind_of
from railstitch.wire.stored import packed, unpacked

_TURN_SECONDS = 5

Resolve = Callable[[Write, int], Awaitable[Change | None]]
"""The effect of a write at a time. It raises to refuse."""


class Keeper(Protocol):
    """What the events are applied to."""

    def apply(self, event: Event) -> None: ...

    def in_force(self) -> Sequence[Event]: ...

    def extras(self) -> StoredSnapshot:
        """What else a snapshot is to hold."""


class Ledger:
    def __init__(self, area: str, keeper: Keeper, clock: Clock, bell: Bell) -> None:
        self.heard = 0
        self.memory = Memory()
        self.keeper = keeper
        self._area, self._clock, self._bell = area, clock, bell
        self._turn, self._saving = asyncio.Lock(), asyncio.Lock()
        self._log: Log
        self._is_in_doubt = False
        """A write has ended without an answer, and may be in the log."""

    async def load(self, stored: Log) -> StoredSnapshot:
        """Applies the snapshot, which it gives, and all after it. It may be tried again."""
        self._log = stored
        record = await stored.snapshot()
        snapshot = unpacked(StoredSnapshot, record.data) if record else StoredSnapshot()
        if snapshot.heard > self.heard:
            for event in snapshot.in_force:
                self.keeper.apply(event_from_wire(event))
            self.memory.load(snapshot)
            self.heard = snapshot.heard
            self._clock.reach(max(event.at for event in snapshot.recent))
        await self._catch_up()
        return snapshot

    async def submit(self, write: Write, resolve: Resolve) -> wire.Receipt:
        """Gives the receipt only once the event is stored and applied."""
        async with self._in_turn():
            if self._is_in_doubt:
                await self._catch_up()
            while (receipt := self.repeat_of(write)) is None:
                with suppress(ConflictError):
                    return await self._store(write, resolve)
                await self._catch_up()
            return receipt

    def repeat_of(self, write: Write) -> wire.Receipt | None:
        if (first := self.memory.find(write.request_id)) is None:
            return None
        if event_from_wire(first).change != write.change:
            raise RefusedError(
                StatusCode.ALREADY_EXISTS,
                f"the request id {quoted(write.request_id)} was used for another change, which is "
                f"event {first.sequence}. Give each change an id of its own.",
            )
        return wire.Receipt(acceptance=wire.ACCEPTANCE_REPEATED, event=first)

    def in_force(self) -> list[wire.LiveEvent]:
        return self.memory.keep(self.keeper.in_force(), self._area)

    async def page(self, after: int, size: int, *, in_force: bool) -> Page:
        if in_force:
            return page_of((each for each in self.in_force() if each.sequence > after), size)
        if max(after, 0) >= self.memory.forgotten:
            return page_of(self.memory.recent(after), size)
        return await stored_page(self._log, after, size)

    async def save(self) -> None:
        async with self._saving:
            snapshot = self.keeper.extras()
            snapshot.heard = self.heard
            snapshot.in_force.extend(self.in_force())
            snapshot.recent.extend(self.memory.recent())
            data = await asyncio.to_thread(packed, snapshot)
            await self._log.save_snapshot(data, snapshot.heard)

    async def look(self) -> int:
        """Takes in writes whose acknowledgement was lost. Gives how many events the log lacks."""
        heard = self.heard
        last = await self._log.last_sequence()
        if last > self.heard:
            async with self._turn:
                await self._catch_up()
        return max(heard - last, 0)

    async def _store(self, write: Write, resolve: Resolve) -> wire.Receipt:
        kind = kind_of(write.change)
        try:
            now = write.time_by(self._clock)
            effect = await resolve(write, now)
        except (InputError, RefusedError):
            metrics.event_refused(kind)
            raise
        event = Event(
            sequence=self.heard + 1,
            request_id=write.request_id,
            who=write.who,
            at=now,
            change=write.change,
            effect=effect,
        )
        data = packed(event_to_wire(event, self._area, round(time.time() * 1000)))
        self._is_in_doubt = True
        sequence = await self._log.append(data, after=self.heard)
        self._is_in_doubt = False
        stored = self._apply(Record(sequence, data))
        metrics.event_accepted(kind)
        log.info("event stored", sequence=sequence, kind=kind, id=write.request_id, who=write.who)
        acceptance = wire.ACCEPTANCE_ACCEPTED if effect else wire.ACCEPTANCE_OVERTAKEN
        return wire.Receipt(acceptance=acceptance, event=stored)

    async def _catch_up(self) -> None:
        async for record in self._log.read(after=self.heard):
            self._apply(record)
        self._is_in_doubt = False

    def _apply(self, record: Record) -> wire.LiveEvent:
        """Always from the stored bytes, so that a restart makes no difference."""
        event = event_in(record)
        self.keeper.apply(event_from_wire(event))
        self.memory.add(event)
        self.heard = event.sequence
        self._clock.reach(event.at)
        self._bell.ring()
        return event

    @asynccontextmanager
    async def _in_turn(self) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(_TURN_SECONDS):
                await self._turn.acquire()
        except TimeoutError:
            raise unavailable("earlier writes are stuck. Send the same request again.") from None
        try:
            yield
        finally:
            self._turn.release()
