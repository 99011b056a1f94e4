"""Riding out a NATS server that restarts, or a cluster that elects a leader."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import TypeVar

from railstitch.runtime.logs import log
from railstitch.runtime.store.errors import StoreError

Value = TypeVar("Value")

PATIENCE = 5.0
_FIRST_PAUSE = 0.01
_LONGEST_PAUSE = 0.25


class Hiccup(Exception):
    """One attempt has failed, and the next may not."""


async def patiently(attempt: Callable[[], Awaitable[Value]], seconds: float = PATIENCE) -> Value:
    """No attempt begins after so many seconds."""
    clock = asyncio.get_running_loop().time
    deadline, pause = clock() + seconds, 0.0
    while True:
        try:
            return await attempt()
        except Hiccup as hiccup:
            # A process that was held up has not yet given NATS a fair chance.
            if pause and clock() >= deadline:
                raise StoreError(f"the store is not available: {hiccup}") from None
        pause = min(max(2 * pause, _FIRST_PAUSE), _LONGEST_PAUSE)
        await asyncio.sleep(pause)


async def for_ever(attempt: Callable[[], Awaitable[Value]]) -> Value:
    said = ""
    while True:
        try:
            return await patiently(attempt)
        except StoreError as error:
            if str(error) != said:
                said = str(error)
                log.warning("waiting for the store", reason=said)
