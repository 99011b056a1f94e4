"""The events that a service keeps at hand: the latest, and those that are still in force."""

from collections import OrderedDict
from collections.abc import Iterator, Sequence
from itertools import islice

from railstitch.model.changes import Event
from railstitch.runtime.store import Record
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.v1.stored_pb2 import StoredSnapshot
from railstitch.wire.changes import event_to_wire
from railstitch.wire.stored import unpacked

REMEMBERED = 5000
"""A repeated request is known for so many events, and for as long as its own is in force."""


def event_in(record: Record) -> LiveEvent:
    return unpacked(LiveEvent, record.data)


class Memory:
    """Holds events as bytes, which take a tenth of the room of messages."""

    def __init__(self) -> None:
        self._recent: OrderedDict[str, bytes] = OrderedDict()
        self._older: dict[str, bytes] = {}
        """Those that may still be in force."""
        self._last = 0

    @property
    def forgotten(self) -> int:
        """All events after this sequence are at hand."""
        return self._last - len(self._recent)

    def load(self, snapshot: StoredSnapshot) -> None:
        self._older = {each.request_id: each.SerializeToString() for each in snapshot.in_force}
        for event in snapshot.recent:
            self.add(event)

    def add(self, event: LiveEvent) -> None:
        self._recent[event.request_id] = event.SerializeToString()
        self._last = event.sequence
        if len(self._recent) > REMEMBERED:
            request_id, data = self._recent.popitem(last=False)
            self._older[request_id] = data

    def find(self, request_id: str) -> LiveEvent | None:
        data = self._recent.get(request_id) or self._older.get(request_id)
        return None if data is None else LiveEvent.FromString(data)

    def recent(self, after: int = 0) -> Iterator[LiveEvent]:
        skipped = min(max(after - self.forgotten, 0), len(self._recent))
        return map(LiveEvent.FromString, islice(self._recent.values(), skipped, None))

    def keep(self, in_force: Sequence[Event], area: str) -> list[LiveEvent]:
        """Forgets the older events but these, and gives these with their times of record."""
        wanted = {event.request_id for event in in_force}
        self._older = {id: data for id, data in self._older.items() if id in wanted}
        return [
            event_to_wire(event, area, (self.find(event.request_id) or LiveEvent()).recorded_millis)
            for event in sorted(in_force, key=lambda event: event.sequence)
        ]
