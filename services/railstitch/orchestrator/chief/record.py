"""The record of who changed what, merged from all logs."""

import asyncio
import heapq
from collections.abc import Iterator, Mapping
from contextlib import suppress

from railstitch.orchestrator.chief.leader import Leader
from railstitch.runtime.errors import AreaUnreachableError
from railstitch.runtime.live.pages import page_of, page_size, stored_page
from railstitch.runtime.store import Store
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.v1.chief_pb2 import ListEventsRequest, ListEventsResponse
from railstitch.v1.desk_pb2 import ListAreaEventsRequest
from railstitch.v1.desk_pb2 import ListAreaEventsResponse as Page
from railstitch.v1.roll_call_pb2 import DeskQuestion


async def list_events(
    request: ListEventsRequest, logs: list[str], store: Store, leader: Leader | None
) -> ListEventsResponse:
    size = page_size(request.limit)
    after = {log: request.after.get(log, 0) for log in logs}

    async def read(log: str) -> Page | None:
        asked = ListAreaEventsRequest(
            after_sequence=after[log], limit=size, in_force=request.in_force
        )
        if leader and (page := await _from_its_writer(leader, log, asked)) is not None:
            return page
        stored = store.area(log) if log else store.orders
        return None if request.in_force else await stored_page(stored, after[log], size)

    found = dict(zip(logs, await asyncio.gather(*map(read, logs)), strict=True))
    pages = {log: page for log, page in found.items() if page is not None}
    merged = page_of(_merged(pages), size, has_more=any(each.has_more for each in pages.values()))
    return ListEventsResponse(
        events=merged.events,
        has_more=merged.has_more,
        after=after | {event.area: event.sequence for event in merged.events},
        silent=[log for log in logs if log not in pages],
    )


async def _from_its_writer(leader: Leader, log: str, asked: ListAreaEventsRequest) -> Page | None:
    """Far quicker than from the store, and only the writer knows what is in force."""
    if not log:
        ledger = leader.orders.ledger
        return await ledger.page(asked.after_sequence, asked.limit, in_force=asked.in_force)
    if log not in leader.roll.silent:
        with suppress(AreaUnreachableError):
            return (await leader.ask(log, DeskQuestion(list=asked))).events
    return None


def _merged(pages: Mapping[str, Page]) -> Iterator[LiveEvent]:
    """It ends where a page does whose log goes on, as that log's next event may come next."""
    lists = (page.events for page in pages.values())
    for event in heapq.merge(*lists, key=lambda event: event.recorded_millis):
        yield event
        page = pages[event.area]
        if page.has_more and event.sequence == page.events[-1].sequence:
            return
