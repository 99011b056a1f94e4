"""The number of the planning run in hand. It marks the run's log lines in every service."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_BITS = 64

_number: ContextVar[int | None] = ContextVar("run", default=None)


@contextmanager
def new_run() -> Iterator[None]:
    """All that is done in the block, and in the tasks that it starts, belongs to one run."""
    before = _number.set(secrets.randbits(_BITS))
    try:
        yield
    finally:
        _number.reset(before)


def join_run(number: int) -> None:
    """What this task does from now on is for another service's run."""
    _number.set(number)


def run_number() -> int:
    """The present run's, or a new one outside any."""
    number = _number.get()
    return secrets.randbits(_BITS) if number is None else number


def run_id() -> str | None:
    """The present run's number as the logs give it."""
    number = _number.get()
    return None if number is None else f"{number:016x}"
