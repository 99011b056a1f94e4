"""Letting go of old records. What fails here is made up for the next time."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from railstitch.runtime.logs import log
from railstitch.runtime.store import chain
from railstitch.runtime.store.retrying import Hiccup
from railstitch.runtime.store.settings import settings_in
from railstitch.runtime.store.stream import Stream

PLANS_AT_A_TIME = 50


async def drop_old_plans(stream: Stream, last: int) -> None:
    if last % PLANS_AT_A_TIME == 0:
        with _if_possible(stream):
            await _drop_through(stream, last - settings_in(await stream.info()).keep_plans)


async def drop_old_events(stream: Stream) -> None:
    """Those that are too old and that the last snapshot stands for, and the earlier snapshots."""
    with _if_possible(stream):
        if (snapshot := await stream.last(chain.SNAPSHOT)) is None:
            return
        # NATS takes a purge up to position 1 for a purge of everything.
        if chain.start_of(snapshot) > 1:
            await stream.purge(chain.start_of(snapshot), chain.SNAPSHOTS)
        info = await stream.info()
        oldest = datetime.fromisoformat(info["ts"]) - timedelta(days=settings_in(info).keep_days)
        young = chain.tip_at(await stream.first_since(oldest) or snapshot)
        await _drop_through(stream, min(young.sequence - 1, chain.tip_at(snapshot).covered))


async def _drop_through(stream: Stream, sequence: int) -> None:
    if sequence > 0 and (end := await stream.last(chain.record_ending(sequence))):
        await stream.purge(end.position + 1)


@contextmanager
def _if_possible(stream: Stream) -> Iterator[None]:
    try:
        yield
    except Hiccup as hiccup:
        log.warning("old records are kept for now", stream=stream.place.stream, reason=str(hiccup))
