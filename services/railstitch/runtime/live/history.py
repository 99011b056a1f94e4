"""The record of who changed what, gathered from its pages."""

from collections import deque

from railstitch.model.live import LARGEST_PAGE
from railstitch.runtime.live.calling import Caller
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.v1.chief_pb2 import ListEventsRequest, ListEventsResponse
from railstitch.v1.desk_pb2 import ListAreaEventsRequest, ListAreaEventsResponse


async def area_events_of(
    desk: Caller, after: int, *, in_force: bool, most: int | None = None
) -> ListAreaEventsResponse:
    """As one page, which has more only if `most` cut it short."""
    whole = ListAreaEventsResponse(has_more=True)
    while whole.has_more and (room := LARGEST_PAGE if most is None else most - len(whole.events)):
        limit = min(room, LARGEST_PAGE)
        page = await desk.call(
            ListAreaEventsRequest(after_sequence=after, limit=limit, in_force=in_force)
        )
        whole.events.extend(page.events)
        whole.has_more = page.has_more and bool(page.events)
        after = max((event.sequence for event in page.events), default=after)
    return whole


async def events_of(
    chief: Caller,
    request: ListEventsRequest,
    train: str | None = None,
    who: str | None = None,
    last: int | None = None,
) -> ListEventsResponse:
    events: deque[LiveEvent] = deque(maxlen=last)
    silent: set[str] = set()
    request.limit = LARGEST_PAGE
    while True:
        page = await chief.call(request)
        events.extend(e for e in page.events if who in (None, e.who) and train in _trains(e))
        silent.update(page.silent)
        request.after.update(page.after)
        if not page.has_more:
            return ListEventsResponse(events=events, after=request.after, silent=sorted(silent))


def _trains(event: LiveEvent) -> set[str | None]:
    """Those that it names, and None."""
    kind = event.change.WhichOneof("kind") or "lift"
    change = event.change.add.leg if kind == "add" else getattr(event.change, kind)
    return {None, getattr(change, "train", None), getattr(change, "other", None)}
