"""Child processes and a temporary folder that never outlive this process."""

import asyncio
import itertools
import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, TypeVar

from railstitch.runtime import keeper
from railstitch.runtime.errors import ServiceError

Value = TypeVar("Value")

_POLL_SECONDS = 0.02
_NOTICE_SECONDS = 0.2
_LAST_LINES = 10

_NOT_INHERITED = frozenset(
    f"RAILSTITCH_{name}"
    for name in (
        *("IDENTITY", "ADVERTISE", "METRICS", "PLANNER", "LIVE"),
        *("BROWSER_CERT", "BROWSER_KEY"),
    )
)
"""They are meant for the user's own command or service, and not for those that are started here."""

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
"""No service does linear algebra, and each would otherwise start a thread for every core."""

_ONE_NATS_THREAD = {"GOMAXPROCS": "1"}
"""With more, the server spends the areas' processor time on looking for work."""


@dataclass
class Child:
    title: str
    log: Path
    exit_file: Path
    log_start: int = 0
    """So many bytes of the log were there before it started."""

    def events(self) -> list[dict[str, Any]]:
        """The lines of its log that are JSON."""
        events = []
        for line in self._lines():
            with suppress(json.JSONDecodeError):
                events.append(json.loads(line))
        return [event for event in events if isinstance(event, dict)]

    def has_said(self, words: str) -> bool:
        return any(words in line for line in self._lines())

    def exit_status(self) -> int | None:
        with suppress(FileNotFoundError, ValueError):
            return int(self.exit_file.read_text())
        return None

    def trouble(self) -> list[str]:
        """The errors that it has logged, and how it ended if it has."""
        errors = [
            str(event.get("reason") or event.get("exception") or event.get("event"))
            for event in self.events()
            if event.get("level") == "error"
        ]
        status = self.exit_status()
        if status is None:
            return [f"{self.title}: {error}" for error in errors]
        ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        last_words = [line for line in self._lines() if not line.startswith("{")][-_LAST_LINES:]
        return [f"{self.title} {ending}", *(errors or (last_words if status > 0 else ()))]

    def _lines(self) -> list[str]:
        with suppress(FileNotFoundError), self.log.open("rb") as log:
            log.seek(self.log_start)
            return log.read().decode(errors="replace").splitlines()
        return []


class Processes:
    def __init__(self, folder: Path, orders: IO[bytes], is_kept: Callable[[], bool]) -> None:
        self.folder = folder
        self._orders = orders
        self.is_kept = is_kept
        self._children: list[Child] = []
        self._numbers = itertools.count()

    def start(self, title: str, command: Sequence[str], log: Path | None = None) -> Child:
        """Its output is added to `log`, or else goes with the temporary folder."""
        name = f"process-{next(self._numbers)}"
        log = log or self.folder / f"{name}.log"
        written = log.stat().st_size if log.exists() else 0
        self._order("start", name, list(command), str(log.absolute()))
        self._children.append(Child(title, log, self.folder / f"{name}.exit", written))
        return self._children[-1]

    def signal(self, child: Child, number: int) -> None:
        self._order("signal", child.exit_file.stem, number)

    def forget(self, child: Child) -> None:
        """For one that has ended, which then no longer counts as a failure."""
        self._children.remove(child)
        child.exit_file.unlink(missing_ok=True)

    async def wait_for(self, look: Callable[[], Value | None]) -> Value:
        """What `look` finds, once it finds something. Fails if any process ends first."""
        while (found := look()) is None:
            if self.have_failed():
                raise ServiceError(
                    "\n".join(["The services could not start.", *await self.trouble()])
                )
            await asyncio.sleep(_POLL_SECONDS)
        return found

    def have_failed(self) -> bool:
        ended = (child.exit_status() is not None for child in self._children)
        return not self.is_kept() or any(ended)

    async def trouble(self) -> list[str]:
        # A caller may hear that a process has ended just before the keeper does.
        await asyncio.sleep(_NOTICE_SECONDS)
        return [line for child in self._children for line in child.trouble()]

    def _order(self, *words: object) -> None:
        # If the keeper has gone, `have_failed` says so.
        with suppress(BrokenPipeError):
            self._orders.write(json.dumps(words).encode() + b"\n")


@contextmanager
def kept_processes(
    *, environment: Mapping[str, str] = os.environ, holding: Sequence[int] = ()
) -> Iterator[Processes]:
    """On leaving, every process that was started has ended and the folder is gone.

    The file descriptors in `holding`, and so their locks, stay open until then, whatever happens.
    """
    inherited = {name: text for name, text in environment.items() if name not in _NOT_INHERITED}
    # In a session of its own, so that a signal to this process's whole group does not reach it.
    process = subprocess.Popen(
        [sys.executable, "-I", "-S", keeper.__file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
        env={**inherited, **_ONE_THREAD, **_ONE_NATS_THREAD},
        pass_fds=holding,
        start_new_session=True,
    )
    assert process.stdin
    assert process.stdout
    folder = None
    try:
        with process:
            if not (line := process.stdout.readline()):
                raise ServiceError("could not make a temporary folder for the services")
            folder = Path(json.loads(line))
            yield Processes(folder, process.stdin, lambda: process.poll() is None)
    finally:
        if folder is not None and process.returncode:
            _clear_away_after(process.pid, folder)


def _clear_away_after(killed_keeper: int, folder: Path) -> None:
    with suppress(ProcessLookupError):
        os.killpg(killed_keeper, signal.SIGKILL)
    shutil.rmtree(folder, ignore_errors=True)
