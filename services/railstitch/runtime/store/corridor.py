"""A corridor's store, as its orchestrators and its areas open it."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass
from functools import partial

from nats.aio.client import Client

from railstitch.runtime.live.waiting import cancel_all
from railstitch.runtime.logs import log
from railstitch.runtime.store.errors import StoreError
from railstitch.runtime.store.lease import LEASE_SECONDS, Claim, Lease
from railstitch.runtime.store.log import Log
from railstitch.runtime.store.names import LEASE, ORDERS, PLANS, Place, area_part, places
from railstitch.runtime.store.retrying import for_ever
from railstitch.runtime.store.settings import StoreSettings, set_up, usable
from railstitch.runtime.store.stream import Stream

_REST_SECONDS = 0.5
"""Between terms, so that a standby that is better off gets its turn."""


@dataclass(frozen=True, kw_only=True)
class Term:
    """One orchestrator's time as leader, with the logs that only a leader writes."""

    number: int
    orders: Log
    plans: Log


Work = Callable[[Term], Awaitable[None]]


class Store:
    """An orchestrator's view. Its own logs are for reading."""

    def __init__(self, connection: Client, corridor: str) -> None:
        self._connection = connection
        self._corridor = corridor
        self.orders = Log(self._stream(ORDERS))
        self.plans = Log(self._stream(PLANS))

    def area(self, area: str) -> Log:
        return Log(self._stream(area_part(area)))

    async def leader(self) -> str | None:
        """The address of the orchestrator that leads, if any does."""
        return await Lease(self._stream(LEASE)).leader()

    async def lead(self, address: str, work: Work, lease_seconds: float = LEASE_SECONDS) -> None:
        """Does the work in every term that it wins, and stands by in between.

        The work is cancelled when the lease is lost, and a StoreError from it ends the term too.
        """
        lease = Lease(self._stream(LEASE), lease_seconds)
        while True:
            claim = await lease.take(address)
            try:
                await _first_of(lease.keep(claim), self._serve(claim, work))
                return
            except StoreError as error:
                log.warning("no longer leading", term=claim.term, reason=str(error))
            finally:
                await lease.give_up(claim)
            await asyncio.sleep(_REST_SECONDS)

    async def _serve(self, claim: Claim, work: Work) -> None:
        orders, plans = (Log(self._stream(part), claim.term) for part in (ORDERS, PLANS))
        await plans.fence()
        await orders.fence()
        log.info("leading", term=claim.term)
        await work(Term(number=claim.term, orders=orders, plans=plans))

    def _stream(self, part: str) -> Stream:
        return Stream(self._connection, Place(self._corridor, part))


async def open_store(
    connection: Client, corridor: str, areas: Iterable[str], settings: StoreSettings
) -> Store:
    """Waits for JetStream, and makes the streams that are missing."""
    streams = [Stream(connection, place) for place in places(corridor, areas)]
    await for_ever(partial(set_up, streams, settings))
    return Store(connection, corridor)


async def open_area_log(connection: Client, corridor: str, area: str) -> Log:
    """Waits until an orchestrator has made the area's stream."""
    stream = Stream(connection, Place(corridor, area_part(area)))

    async def check() -> None:
        usable(await stream.info())

    await for_ever(check)
    return Log(stream)


async def _first_of(*works: Awaitable[None]) -> None:
    """Ends as the first of them does, once the others have stopped."""
    tasks = [asyncio.ensure_future(work) for work in works]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        await cancel_all(tasks)
        await asyncio.gather(*tasks, return_exceptions=True)
    for task in done:
        task.result()
