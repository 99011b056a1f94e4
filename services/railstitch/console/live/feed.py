"""One browser's news, as server-sent events: how things stand, the plan, and what is in force."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Hashable
from contextlib import suppress

import msgspec

from railstitch.console.live.in_force import in_force
from railstitch.console.live.refusals import REFUSALS, words_for
from railstitch.console.live.source import Source, Standing
from railstitch.console.live.standing import Backlog
from railstitch.console.live.studio import Studio
from railstitch.console.live.wishes import railway_at
from railstitch.model.units import MINUTE
from railstitch.runtime.live.waiting import Bell, alongside
from railstitch.runtime.logs import log

_PULSE_SECONDS = 1.0
"""Between two looks at the service, and between two heartbeats."""
_LEAST_PULSE_SECONDS = 0.1
_SILENT_SECONDS = 4
_REST_SECONDS = 10
"""After a failure that trying again is unlikely to mend."""

Write = Callable[[bytes], Awaitable[None]]


class Feed:
    """A slow browser misses some news of each kind, and gets the latest."""

    def __init__(self, source: Source, studio: Studio) -> None:
        self._source, self._studio = source, studio
        self._bell, self._has_news = Bell(), False
        self._outbox: dict[str, bytes] = {}
        self._standing: Standing | None = None
        """None while the service is out of reach."""

    def post(self, kind: str, news: object) -> None:
        self._outbox[kind] = news if isinstance(news, bytes) else msgspec.json.encode(news)
        self._bell.ring()

    async def run(self, write: Write) -> None:
        async with alongside(
            self._take_pulse(),
            self._listen(),
            self._keep("plan", lambda standing: standing.revision, self._plan),
            self._keep("in_force", _state_of_logs, self._in_force),
        ):
            while True:
                if await self._bell.until(lambda: self._outbox, _PULSE_SECONDS):
                    kind = next(iter(self._outbox))
                    await write(
                        b"event: %b\ndata: %b\n\n" % (kind.encode(), self._outbox.pop(kind))
                    )
                else:
                    await write(b": heartbeat\n\n")

    async def _take_pulse(self) -> None:
        """A watch alone would be slow to notice a service that hangs."""
        told, backlog = None, Backlog()
        while True:
            self._has_news = False
            try:
                async with alongside(self._lose_patience()):
                    standing = backlog.noted(await self._source.standing(), time.monotonic())
            except REFUSALS as error:
                self._lose(words_for(error))
            else:
                if self._standing is None or standing != told:
                    self.post("standing", told := standing)
                self._standing = standing
            await asyncio.sleep(_LEAST_PULSE_SECONDS)
            await self._bell.until(lambda: self._has_news, _PULSE_SECONDS)

    async def _lose_patience(self) -> None:
        await asyncio.sleep(_SILENT_SECONDS)
        self._lose(f"There has been no answer for {_SILENT_SECONDS} seconds.")

    def _lose(self, reason: str) -> None:
        self._standing = None
        self.post("standing", {"unreachable": reason})

    async def _listen(self) -> None:
        def ring() -> None:
            self._has_news = True
            self._bell.ring()

        while await self._bell.until(lambda: self._standing):
            with suppress(*REFUSALS):
                async with self._source.twin() as source:
                    await source.watch(ring)
            await asyncio.sleep(_PULSE_SECONDS)

    async def _keep(
        self,
        kind: str,
        state_of: Callable[[Standing], Hashable],
        fetch: Callable[[Source, Standing], Awaitable[object]],
    ) -> None:
        """Fetches again when the state has changed, and after any time out of reach."""
        fetched: Hashable = None

        def state() -> Hashable:
            return self._standing and state_of(self._standing)

        while await self._bell.until(lambda: state() != fetched):  # noqa: B023
            fetched, standing = state(), self._standing
            if standing and (rest := await self._fetch(kind, fetch, standing)):
                await self._bell.until(lambda: state() != fetched, rest)  # noqa: B023
                fetched = None

    async def _fetch(
        self, kind: str, fetch: Callable[[Source, Standing], Awaitable[object]], standing: Standing
    ) -> float:
        """Gives 0, or how long to wait before another try."""
        try:
            async with self._source.twin() as source:
                self.post(kind, await fetch(source, standing))
        except REFUSALS as error:
            self.post(kind, {"failure": words_for(error)})
            return _PULSE_SECONDS
        except Exception as error:
            log.error("the console failed", kind=kind, exc_info=error)
            self.post(kind, {"failure": words_for(error)})
            return _REST_SECONDS
        return 0

    async def _plan(self, source: Source, standing: Standing) -> object:
        if not standing.revision:
            return self._studio.blank(standing.now)
        return await self._studio.latest(source)

    async def _in_force(self, source: Source, standing: Standing) -> object:
        found = await source.events(dict.fromkeys(standing.heard, 0), in_force=True)
        return in_force(found, railway_at(standing.now, self._studio.corridor.chart))


def _state_of_logs(standing: Standing) -> Hashable:
    """Events also end with time, and with the trains that leave a plan."""
    states = tuple(each.state for each in standing.services)
    return standing.revision, standing.now // MINUTE, tuple(standing.heard.items()), states
