"""What the console asks of the service behind it: an orchestrator, or one desk's."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from railstitch.area.live.comparing import Comparison
from railstitch.model.changes import Tried
from railstitch.model.live import LivePlan
from railstitch.v1.change_pb2 import LiveEvent

Tone = Literal["good", "warn", "bad"]


@dataclass(frozen=True)
class Service:
    name: str
    state: str
    tone: Tone
    detail: str = ""


@dataclass(frozen=True, kw_only=True)
class Standing:
    """How things stand. The browser gets it as it is."""

    now: int
    revision: int
    heard: Mapping[str, int]
    """By log: the sequence of its last event."""
    planned: Mapping[str, int]
    """By log: that of the last event which the plan has."""
    services: Sequence[Service]
    outage: str = ""
    """Why no new plan can come, if none can."""
    warnings: Sequence[str] = ()


class Events(NamedTuple):
    events: Sequence[LiveEvent]
    silent: Sequence[str] = ()
    """The logs that could not be asked."""


@dataclass(frozen=True, kw_only=True)
class Trial:
    revision: int
    """Of the live plan that it builds on."""
    good_until: int
    changes: Sequence[Tried]
    plan: LivePlan
    comparison: Comparison


class Source(Protocol):
    """It calls for one person, one call at a time, and raises CallError or RefusedError."""

    def twin(self) -> AbstractAsyncContextManager["Source"]:
        """For calls beside these. It begins with the address that last answered."""

    async def standing(self) -> Standing: ...

    async def watch(self, ring: Callable[[], None]) -> None:
        """Rings at each piece of news, until cancelled."""

    async def plan(self) -> LivePlan: ...

    async def events(self, after: Mapping[str, int], *, in_force: bool = False) -> Events:
        """Of the logs that `after` names."""

    async def attempt(
        self, id: str, revision: int, changes: Sequence[Tried], seconds: float
    ) -> Trial: ...

    async def publish(self, id: str) -> int | None:
        """Gives the revision that has the changes, if it waits for one. It may be repeated."""

    async def discard(self, id: str) -> None: ...
