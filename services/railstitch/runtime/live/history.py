"""The record of who changed what, gathered from its pages."""

from collections import deque

from railstitch.runtime.live.calling import Caller
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.v1.chief_pb2 import ListEventsRequest, ListEventsResponse

_PAGE = 1000


async def events_of(
    chief: Caller,
    request: ListEventsRequest,
    train: str | None = None,
    who: str | None = None,
    last: int | None = None,
) -> ListEventsResponse:
    events: deque[LiveEvent] = deque(maxlen=last)
    silent: set[str] = set()
    request.limit = _PAGE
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
