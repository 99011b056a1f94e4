"""Reading a log's events a page at a time."""

from collections.abc import Iterable
from itertools import islice

from railstitch.model.errors import InputError, Mistake
from railstitch.model.live import LARGEST_PAGE
from railstitch.runtime.live.memory import event_in
from railstitch.runtime.store import Log
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.v1.desk_pb2 import ListAreaEventsResponse as Page

USUAL_PAGE = 100

_PAGE_BYTES = 2 * 2**20
"""Well inside the 4 MiB that a gRPC client accepts by default."""


def page_size(limit: int) -> int:
    if limit < 0:
        raise InputError([Mistake("limit", f"it is {limit}. Give 0 to {LARGEST_PAGE}.")])
    return min(limit or USUAL_PAGE, LARGEST_PAGE)


def page_of(events: Iterable[LiveEvent], size: int, *, has_more: bool = False) -> Page:
    page, room = Page(has_more=has_more), _PAGE_BYTES
    for event in islice(events, size + 1):
        room -= event.ByteSize()
        if len(page.events) == size or room < 0:
            page.has_more = True
            break
        page.events.append(event)
    return page


async def stored_page(log: Log, after: int, size: int) -> Page:
    """Starts at the oldest event that is kept, if those just after `after` are not."""
    last = await log.last_sequence()
    after = max(after, await log.first_sequence() - 1, 0)
    to = min(after + size, last)
    events = [event_in(record) async for record in log.read(after, to)]
    return page_of(events, size, has_more=to < last)
