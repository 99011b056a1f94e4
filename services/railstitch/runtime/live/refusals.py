"""Turning a live call down, with the status code that tells the caller what to do next."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from grpc import StatusCode

from railstitch.model.errors import LimitError
from railstitch.model.live import NoPlanError
from railstitch.runtime.runs import Context, refuse, write
from railstitch.runtime.store import StoreError

LEADER_KEY = "railstitch-leader"
"""Names the leader's address in a standby's trailing metadata."""

_LONGEST_REASON = 2000
"""In bytes. Clients take 8 KiB of metadata, and a reason is escaped in it."""


class RefusedError(Exception):
    """Its message is for the caller."""

    def __init__(self, code: StatusCode, reason: str, leader: str = "") -> None:
        super().__init__(reason)
        self.code = code
        self.leader = leader


def unavailable(reason: str) -> RefusedError:
    return RefusedError(StatusCode.UNAVAILABLE, reason)


def refusal_for(error: Exception) -> RefusedError | None:
    if isinstance(error, StoreError):
        return unavailable(f"{error}. Send the same request again.")
    if isinstance(error, NoPlanError):
        return RefusedError(StatusCode.FAILED_PRECONDITION, str(error))
    if isinstance(error, LimitError):
        return RefusedError(StatusCode.RESOURCE_EXHAUSTED, str(error))
    return error if isinstance(error, RefusedError) else None


@asynccontextmanager
async def refusing(context: Context) -> AsyncIterator[None]:
    """Ends the call with the code and the words that fit an error."""
    try:
        yield
    except Exception as error:
        if (refusal := refusal_for(error)) is None:
            await refuse(context, error)
        reason = str(refusal).encode(errors="replace")[:_LONGEST_REASON].decode(errors="ignore")
        details = ((LEADER_KEY, refusal.leader),) if refusal.leader else ()
        await context.abort(refusal.code, reason, details)


async def stream(context: Context, news: AsyncIterator[Any]) -> None:
    """The next piece of news is made only once the caller has taken the last."""
    async with refusing(context):
        async for each in news:
            if not await write(context, each):
                return
