"""Single attempts at JetStream's API.

They are plain requests, which a stream's leader answers. There are no consumers, so a restart of
NATS leaves nothing to set up again, and a service needs permission for its own stream only.
"""

import asyncio
import base64
import json
from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple

import nats.errors
from nats.aio.client import Client

from railstitch.runtime.store.errors import StoreFormatError
from railstitch.runtime.store.names import LIST_STREAMS, Place, all_subjects, stream_api
from railstitch.runtime.store.retrying import Hiccup

Json = dict[str, Any]

_ATTEMPT_SECONDS = 1.0
_ADMIN_SECONDS = 5.0
"""A cluster has to elect a leader for a new stream before it answers."""
_ROOM_FOR_HEADERS = 1024

_NO_MESSAGE = 10037
_NO_STREAM = 10059
_NOT_CLUSTERED = 10074


class Message(NamedTuple):
    position: int
    """JetStream's own sequence number."""
    time: datetime
    headers: Mapping[str, str]
    data: bytes


class Refusal(Hiccup):
    def __init__(self, error: Json) -> None:
        super().__init__(f'JetStream says "{error.get("description")}"')
        self.code = error.get("err_code")


class Stream:
    def __init__(self, connection: Client, place: Place) -> None:
        self._connection = connection
        self.place = place

    @property
    def largest_data(self) -> int:
        # A stored message comes back in base 64, which takes a third more.
        return self._connection.max_payload // 2 - _ROOM_FOR_HEADERS

    async def put(self, ending: str, data: bytes, headers: Mapping[str, str], after: int) -> int:
        """Stores a message only if the stream's last is at `after`, and gives its position."""
        headers = {**headers, "Nats-Expected-Last-Sequence": str(after)}
        stored = await _ask(self._connection, self.place.subject(ending), data, headers)
        return int(stored["seq"])

    async def last(self, ending: str | None = None) -> Message | None:
        return await self._find(last_by_subj=self.place.subject(ending) if ending else ">")

    async def at(self, position: int) -> Message | None:
        return await self._find(seq=position)

    async def first_since(self, time: datetime) -> Message | None:
        return await self._find(start_time=time.isoformat())

    async def first(self, ending: str) -> Message | None:
        return await self._find(seq=1, next_by_subj=self.place.subject(ending))

    async def purge(self, before: int, ending: str | None = None) -> None:
        only = {"filter": self.place.subject(ending)} if ending else {}
        await self._call("PURGE", {"seq": before, **only})

    async def info(self) -> Json:
        found = await self.info_if_any()
        if found is None:
            raise Hiccup(f"the orchestrator has not made the stream {self.place.stream}")
        return found

    async def info_if_any(self) -> Json | None:
        try:
            return await self._call("INFO", {})
        except Refusal as refusal:
            if refusal.code == _NO_STREAM:
                return None
            raise

    async def configure(self, config: Json, *, is_new: bool) -> None:
        try:
            await self._call("CREATE" if is_new else "UPDATE", config, _ADMIN_SECONDS)
        except Refusal as refusal:
            if refusal.code == _NOT_CLUSTERED:
                raise StoreFormatError(
                    f"NATS is a single server, and cannot keep {config['num_replicas']} replicas. "
                    "Ask for 1, or run a cluster."
                ) from None
            raise

    async def delete(self) -> None:
        if await self.info_if_any():
            await self._call("DELETE", {}, _ADMIN_SECONDS)

    async def _find(self, **query: object) -> Message | None:
        try:
            found = (await self._call("MSG.GET", query))["message"]
        except Refusal as refusal:
            if refusal.code == _NO_MESSAGE:
                return None
            raise
        lines = base64.b64decode(found.get("hdrs", "")).decode(errors="replace").splitlines()
        return Message(
            position=found["seq"],
            time=datetime.fromisoformat(found["time"]),
            headers=dict(line.split(": ", 1) for line in lines if ": " in line),
            data=base64.b64decode(found.get("data", "")),
        )

    async def _call(self, action: str, request: Json, seconds: float = _ATTEMPT_SECONDS) -> Json:
        data = json.dumps(request).encode() if request else b""
        return await _ask(self._connection, self.place.api(action), data, seconds=seconds)


async def streams_of(connection: Client, corridor: str) -> list[Json]:
    """The information on each that there is."""
    names = await _stream_names(connection, corridor)
    return [await _ask(connection, stream_api("INFO", name), b"") for name in sorted(names)]


async def _stream_names(connection: Client, corridor: str) -> list[str]:
    names: list[str] = []
    while True:
        request = {"subject": all_subjects(corridor), "offset": len(names)}
        page = await _ask(connection, LIST_STREAMS, json.dumps(request).encode())
        names += page["streams"] or ()
        if not page["streams"] or len(names) >= page["total"]:
            return names


async def _ask(
    connection: Client,
    subject: str,
    data: bytes,
    headers: dict[str, str] | None = None,
    seconds: float = _ATTEMPT_SECONDS,
) -> Json:
    if not connection.is_connected:
        raise Hiccup("NATS cannot be reached")
    task = asyncio.current_task()
    assert task
    cancellations = task.cancelling()
    try:
        reply = await connection.request(subject, data, seconds, headers=headers)
    except nats.errors.NoRespondersError:
        raise Hiccup("JetStream is starting, is not enabled, or has lost the stream") from None
    except TimeoutError:
        raise Hiccup("JetStream is silent, or this user may not use the stream") from None
    except (nats.errors.Error, OSError):
        raise Hiccup("NATS cannot be reached") from None
    finally:
        # The client swallows a cancellation that meets a flush or a reply.
        if task.cancelling() > cancellations:
            raise asyncio.CancelledError
    answer: Json = json.loads(reply.data)
    if "error" in answer:
        raise Refusal(answer["error"])
    return answer
