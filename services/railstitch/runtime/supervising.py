"""Keeping processes running: one that ends is started again."""

import asyncio
import os
import shutil
import signal
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from railstitch.runtime.cluster import address_of
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.processes import Child, Processes

LARGEST_LOG = 20 * 2**20
"""In bytes. A longer log moves to NAME.log.1, in place of the one before."""

_POLL_SECONDS = 0.1
_FIRST_PAUSE = 0.25
_LONGEST_PAUSE = 30.0
_STEADY_SECONDS = 60.0
"""A process that lived so long was not failing over and over, and is started again at once."""
_STOP_SECONDS = 8.0
_NATS_READY = "Server is ready"


@dataclass(frozen=True)
class Job:
    title: str
    command: Sequence[str]
    log: Path


class _Worker:
    def __init__(self, processes: Processes, job: Job) -> None:
        self._processes, self.job = processes, job
        self._pause = 0.0
        self._due: float | None = None
        self._start()

    def tend(self, tell: Callable[[str], None]) -> None:
        now = time.monotonic()
        if self._due is not None:
            if now >= self._due:
                self._processes.forget(self.child)
                self._start()
        elif self.child.exit_status() is not None:
            longer = min(max(2 * self._pause, _FIRST_PAUSE), _LONGEST_PAUSE)
            self._pause = 0.0 if now - self._started > _STEADY_SECONDS else longer
            self._due = now + self._pause
            ending, *errors = self.child.trouble()
            when = f" in {self._pause:.0f} s" if self._pause >= 1 else ""
            tell(f"{ending}. Starting it again{when}. Its log is {self.job.log}.")
            for error in errors[-1:]:
                tell(f"  Its last error: {error.splitlines()[-1] if error else ''}")
        else:
            self._trim_log()

    def _start(self) -> None:
        self.job.log.parent.mkdir(parents=True, exist_ok=True)
        self._due, self._started = None, time.monotonic()
        self.child = self._processes.start(self.job.title, self.job.command, self.job.log)

    def _trim_log(self) -> None:
        log = self.job.log
        with suppress(OSError):
            if log.stat().st_size > LARGEST_LOG:
                shutil.copyfile(log, log.with_name(f"{log.name}.1"))
                os.truncate(log, 0)
                self.child.log_start = 0


class Supervisor:
    """A NATS server, and the services that use it."""

    def __init__(self, processes: Processes) -> None:
        self._processes = processes
        self._workers: list[_Worker] = []

    @property
    def children(self) -> list[Child]:
        return [worker.child for worker in self._workers]

    async def start(self, nats: Job, services: Sequence[Job]) -> None:
        """Returns once all are ready. Raises ServiceError if any ends before that."""
        processes = self._processes
        self._workers = [_Worker(processes, nats)]
        # Were its port taken, the services would join whoever has it.
        await processes.wait_for(lambda: self._workers[0].child.has_said(_NATS_READY) or None)
        self._workers += (_Worker(processes, job) for job in services)
        for worker in self._workers[1:]:
            await address_of(processes, worker.child)

    async def keep_running(self, tell: Callable[[str], None]) -> None:
        """Until it is cancelled."""
        while self._processes.is_kept():
            for worker in self._workers:
                worker.tend(tell)
            await asyncio.sleep(_POLL_SECONDS)
        raise ServiceError("The process that keeps the services was killed, so they are stopped.")

    async def stop(self) -> None:
        """NATS goes last, so that the services can save their state and give up the lease."""
        await self._stop(self.children[1:])
        await self._stop(self.children[:1])

    async def _stop(self, children: Sequence[Child]) -> None:
        for child in children:
            self._processes.signal(child, signal.SIGTERM)
        deadline = time.monotonic() + _STOP_SECONDS
        while self._processes.is_kept() and time.monotonic() < deadline:
            if all(child.exit_status() is not None for child in children):
                return
            await asyncio.sleep(_POLL_SECONDS / 4)
