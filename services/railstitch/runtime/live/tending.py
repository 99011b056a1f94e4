"""Keeping a ledger level with its log, and its snapshot up to date."""

import asyncio
import time

from railstitch.runtime.errors import ServiceError
from railstitch.runtime.live.ledger import Ledger
from railstitch.runtime.store import DeposedError, StoreError
from railstitch.v1.stored_pb2 import StoredSnapshot

EVENTS_A_SNAPSHOT = 200
SHORT_LOOKS = 20
"""A log must be found short so many times running, as a NATS node that is cut off may be behind."""

_SECONDS_A_SNAPSHOT = 60
_LOOK_SECONDS = 0.5


async def tend(ledger: Ledger) -> None:
    """Until the writer is deposed, or its log has lost events."""
    snapshots, short_looks = _Snapshots(ledger), 0
    while short_looks < SHORT_LOOKS:
        await asyncio.sleep(_LOOK_SECONDS)
        try:
            short_looks = short_looks + 1 if await ledger.look() else 0
            if not short_looks:
                await snapshots.save_if_due()
        except DeposedError:
            raise
        except StoreError:
            continue
    raise ServiceError(
        f"it has read its log up to event {ledger.heard}, but the store has fewer. "
        "That was restored or emptied: start the service again."
    )


class _Snapshots:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._heard, self._extras, self._saved_at = ledger.heard, StoredSnapshot(), time.monotonic()

    async def save_if_due(self) -> None:
        heard, now = self._ledger.heard, time.monotonic()
        if heard - self._heard >= EVENTS_A_SNAPSHOT or now - self._saved_at >= _SECONDS_A_SNAPSHOT:
            extras = self._ledger.keeper.extras()
            if (heard, extras) != (self._heard, self._extras):
                await self._ledger.save()
            self._heard, self._extras, self._saved_at = heard, extras, now
