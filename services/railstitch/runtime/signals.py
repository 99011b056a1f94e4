"""Running until done, or until told to stop."""

import asyncio
import os
import signal
import sys
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any, NoReturn, TypeVar

import uvloop

Value = TypeVar("Value")

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_KILLED_BY = 128
"""Shells add a signal's number to this."""


def run(work: Coroutine[Any, Any, Value], *, stopped_status: int | None = None) -> Value:
    """Runs the work. SIGINT or SIGTERM cancels it, and ends the process once it has tidied up.

    The exit status is then `stopped_status`, or a shell's for that signal. A second signal does
    not wait for the tidying.
    """
    heard: list[int] = []

    def stop(number: int, task: asyncio.Task[Value]) -> None:
        if heard:
            _leave(_KILLED_BY + number)
        heard.append(number)
        task.cancel()

    async def supervise() -> Value:
        task = asyncio.create_task(work)
        for number in _STOP_SIGNALS:
            asyncio.get_running_loop().add_signal_handler(number, stop, number, task)
        try:
            return await task
        finally:
            if heard:
                _leave(_KILLED_BY + heard[0] if stopped_status is None else stopped_status)

    return uvloop.run(supervise())


def _leave(status: int) -> NoReturn:
    # A thread may still be compiling, and the interpreter's own shutdown is not safe beside it.
    with suppress(OSError):
        sys.stdout.flush()
        sys.stderr.flush()
    os._exit(status)
