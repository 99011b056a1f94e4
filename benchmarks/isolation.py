"""Running one measurement in a new process, so that its memory and its failures are its own."""

import multiprocessing
import resource
import signal
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

import railstitch
from benchmarks.command import note
from railstitch.engine.warmup import is_compiled, warm_up
from railstitch.model.displib import Displib

Value = TypeVar("Value")

SPARE_SECONDS = 600
"""Beyond a run's time limit, for loading and for building a model. Then it counts as hung."""

_KILOBYTE = 1024
_STATUS = Path("/proc/self/status")


class RunError(RuntimeError):
    """The process raised an error, died or hung."""


def isolated(work: Callable[[], Value], time_limit: float = 0) -> Value:
    """`work` and its answer must be fit to pickle."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(work, sender))
    process.start()
    sender.close()
    try:
        if not receiver.poll(time_limit + SPARE_SECONDS):
            raise RunError(f"no answer after {time_limit + SPARE_SECONDS:g} s")
        answer: Value | RunError = receiver.recv()
    except EOFError:
        process.join()
        raise RunError(f"the process ended with status {process.exitcode}") from None
    finally:
        process.kill()
        process.join()
        receiver.close()
    if isinstance(answer, RunError):
        raise answer
    return answer


def _answer(work: Callable[[], object], sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process
    try:
        sender.send(work())
    except Exception as error:
        sender.send(RunError(f"{type(error).__name__}: {error}"))


def compile_once() -> None:
    """Apart from any run, whose peak memory would otherwise be the compiler's."""
    if not is_compiled():
        note("Compiling the search.")
        isolated(warm_up)


def load_solver(*, exact: bool = False) -> None:
    """Have everything imported and loaded that `railstitch.solve` needs."""
    railstitch.solve(Displib(trains=(), objective=()), exact=exact)


def peak_memory() -> int:
    """This process's largest resident size, in bytes.

    On Linux `ru_maxrss` will not do: a new process starts with its parent's.
    """
    if not _STATUS.exists():
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * _KILOBYTE
    return _from_status("VmHWM")


def present_memory() -> int:
    """Where the system does not tell, the peak."""
    return _from_status("VmRSS") if _STATUS.exists() else peak_memory()


def peak_memory_of(pid: int) -> int | None:
    """Another process's, where the system tells."""
    status = Path(f"/proc/{pid}/status")
    return _from_status("VmHWM", status) if status.exists() else None


def _from_status(name: str, status: Path = _STATUS) -> int:
    (line,) = (each for each in status.read_text().splitlines() if each.startswith(f"{name}:"))
    return int(line.split()[1]) * _KILOBYTE
