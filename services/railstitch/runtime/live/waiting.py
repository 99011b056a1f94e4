"""Waiting for things to change, and working in the background meanwhile."""

import asyncio
import math
from collections.abc import AsyncIterator, Callable, Coroutine, Sequence
from contextlib import asynccontextmanager, suppress
from typing import Any

_LOOK_SECONDS = 0.25
_INSIST_SECONDS = 0.5


class Bell:
    """Rung when a service's state changes. Waiters look at the state itself, so nothing queues."""

    def __init__(self) -> None:
        self._rung = asyncio.Event()

    def ring(self) -> None:
        self._rung.set()
        self._rung = asyncio.Event()

    async def until(self, holds: Callable[[], object], seconds: float = math.inf) -> bool:
        """False if the time ran out. It also looks now and then, for what hangs on a clock."""
        clock = asyncio.get_running_loop().time
        deadline = clock() + seconds
        while not holds():
            if (left := deadline - clock()) <= 0:
                return False
            with suppress(TimeoutError):
                async with asyncio.timeout(min(left, _LOOK_SECONDS)):
                    await self._rung.wait()
        return True


@asynccontextmanager
async def alongside(*works: Coroutine[Any, Any, None]) -> AsyncIterator[None]:
    """Runs the works while the context is open. If one fails, the context fails with its error."""
    owner = asyncio.current_task()
    assert owner
    failures: list[BaseException] = []
    is_open = True

    def ended(task: asyncio.Task[None]) -> None:
        if not task.cancelled() and (error := task.exception()) and is_open and not failures:
            failures.append(error)
            owner.cancel()

    tasks = [asyncio.create_task(work) for work in works]
    for task in tasks:
        task.add_done_callback(ended)
    try:
        yield
    except asyncio.CancelledError:
        if failures and not owner.uncancel():
            raise failures[0] from None
        raise
    finally:
        is_open = False
        await cancel_all(tasks)


async def cancel_all(tasks: Sequence[asyncio.Task[Any]]) -> None:
    """The NATS client may swallow a cancellation, so it is repeated until all have ended."""
    while [task for task in tasks if task.cancel()]:
        await asyncio.wait(tasks, timeout=_INSIST_SECONDS)
