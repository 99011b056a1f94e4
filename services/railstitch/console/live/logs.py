"""The events that change what a plan is drawn on, checked against and explained by."""

import asyncio
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from railstitch.console.live.source import Source
from railstitch.model.changes import Event
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.wire.changes import event_from_wire

_LASTING = {"add", "cancel", "closure", "slow_order", "hold", "lift", "priority"}
"""The others show in the plan's movements alone."""


@dataclass
class _Log:
    events: list[Event] = field(default_factory=list)
    first: int | None = None
    """The sequence from which the service still had it."""
    last: LiveEvent | None = None
    is_whole: bool = False

    @property
    def after(self) -> int:
        """The last event is read again, to tell that this is still the same log."""
        return self.last.sequence - 1 if self.last else 0

    def take(self, events: Sequence[LiveEvent]) -> None:
        if events:
            self.events += _lasting(events[1:] if self.last else events)
            self.first, self.last = self.first or events[0].sequence, events[-1]
            self.is_whole |= self.first == 1

    def take_earlier(self, in_force: Iterable[LiveEvent]) -> None:
        """Events that are in force outlast the part of the log that had them."""
        first = self.first
        earlier = _lasting(each for each in in_force if first is None or each.sequence < first)
        self.events = [*earlier, *(e for e in self.events if first and e.sequence >= first)]
        self.is_whole = first is not None


class Logs:
    """It reads only what is new, and starts again with a log that was restored or trimmed."""

    def __init__(self) -> None:
        self._logs: dict[str, _Log] = {}
        self._turn = asyncio.Lock()

    async def read(self, source: Source, heard: Mapping[str, int]) -> dict[str, list[Event]]:
        """By log, at least up to those sequences."""
        async with self._turn:
            names = [name for name, sequence in heard.items() if sequence]
            if unlike := await self._read_on(source, names):
                await self._read_on(source, unlike)
            if trimmed := [name for name in names if not self._logs[name].is_whole]:
                found = await source.events(dict.fromkeys(trimmed, 0), in_force=True)
                for name in set(trimmed) - set(found.silent):
                    self._logs[name].take_earlier(e for e in found.events if e.area == name)
            return {name: list(self._logs[name].events) if heard[name] else [] for name in heard}

    async def _read_on(self, source: Source, names: Sequence[str]) -> list[str]:
        """Gives the logs that are not as they were, and forgets them."""
        after = {name: self._logs.setdefault(name, _Log()).after for name in names}
        events, unlike = (await source.events(after)).events if after else (), []
        for name in names:
            log, own = self._logs[name], [each for each in events if each.area == name]
            if log.last is None or own[:1] == [log.last]:
                log.take(own)
            else:
                self._logs[name] = _Log()
                unlike.append(name)
        return unlike


def _lasting(events: Iterable[LiveEvent]) -> list[Event]:
    return [event_from_wire(each) for each in events if each.effect.WhichOneof("kind") in _LASTING]
