"""Work that a leader does for callers. It ends with the term, or when a chief cancels it."""

import asyncio
from collections.abc import Coroutine
from typing import Any, TypeVar

from grpc import StatusCode

from railstitch.runtime.live.refusals import RefusedError, unavailable
from railstitch.runtime.live.waiting import cancel_all

Value = TypeVar("Value")

_MOST_AT_ONCE = 256


class Errands:
    def __init__(self) -> None:
        self._trials: dict[asyncio.Task[Any], str | None] = {}
        """For each errand, the id of the trial that it plans, if it does."""
        self._is_over = False

    async def run(
        self, work: Coroutine[Any, Any, Value], *, trial: str | None = None, to_end: bool = False
    ) -> Value:
        """With `to_end` the work goes on if the caller leaves."""
        if self._is_over or len(self._trials) >= _MOST_AT_ONCE:
            work.close()
            raise unavailable("the orchestrator is busy or has stopped leading. Try again.")
        task = asyncio.create_task(work)
        self._trials[task] = trial
        task.add_done_callback(self._forget)
        try:
            await asyncio.wait([task])
        finally:
            if not to_end:
                task.cancel()
        if not task.cancelled():
            return task.result()
        if self._is_over:
            raise unavailable("the orchestrator has stopped leading. Send the same request again.")
        raise RefusedError(StatusCode.CANCELLED, "a chief has cancelled this what-if.")

    async def cancel_trials(self, id: str) -> int:
        """All of them, if `id` is empty."""
        tasks = [task for task, each in self._trials.items() if each and id in ("", each)]
        await cancel_all(tasks)
        return len(tasks)

    async def end(self) -> None:
        self._is_over = True
        await cancel_all(list(self._trials))

    def _forget(self, task: asyncio.Task[Any]) -> None:
        del self._trials[task]
        if not task.cancelled():
            task.exception()  # Else asyncio complains, if the caller has left.
