"""Blocking work, awaited without blocking the event loop."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Value = TypeVar("Value")


async def stoppable(work: Callable[[threading.Event], Value]) -> Value:
    """Runs `work(stop)`. If cancelled, sets `stop` and waits until the work has obeyed."""
    stop = threading.Event()
    running = _start(lambda: work(stop))
    try:
        return await asyncio.shield(running)
    finally:
        stop.set()
        await asyncio.gather(running, return_exceptions=True)


async def abandonable(work: Callable[[], Value]) -> Value:
    """Runs work that cannot be stopped. Cancel it only on the way out of the process."""
    return await _start(work)


def _start(work: Callable[[], Value]) -> asyncio.Future[Value]:
    result: Future[Value] = Future()
    result.set_running_or_notify_cancel()

    def run() -> None:
        try:
            result.set_result(work())
        except BaseException as error:
            result.set_exception(error)

    # Unlike an executor's, a daemon thread does not keep the process from ending.
    threading.Thread(target=run, daemon=True).start()
    return asyncio.wrap_future(result)
