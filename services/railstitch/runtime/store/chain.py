"""How a log lies in its stream.

Each message is stored by compare-and-set on the one before, and carries the state of the whole log,
so the last message tells a writer all that it needs. Data too large for one message goes first in
parts, and counts only once the message that ends it is stored. Subjects end in:

    record.N       the end of record N         part             what comes before it
    snapshot.end   the end of a snapshot       snapshot.part    what comes before it
    term           a leader begins its term
"""

from typing import NamedTuple

from railstitch.runtime.store.retrying import Hiccup
from railstitch.runtime.store.stream import Message, Stream

RECORDS = "record.*"
SNAPSHOT, SNAPSHOTS = "snapshot.end", "snapshot.*"

_STATE = "Railstitch-State"
_PARTS = "Railstitch-Parts"


class Tip(NamedTuple):
    """The state of a log at one of its stream's messages."""

    position: int = 0
    sequence: int = 0
    """Of the last record."""
    covered: int = 0
    """The sequence that the last snapshot stands for."""
    term: int = 0


def record_ending(sequence: int) -> str:
    return f"record.{sequence}"


def tip_at(message: Message | None) -> Tip:
    if message is None:
        return Tip()
    return Tip(message.position, *map(int, message.headers[_STATE].split()))


def start_of(message: Message) -> int:
    """The position of its first part."""
    return message.position - int(message.headers.get(_PARTS, 0))


async def put_record(stream: Stream, tip: Tip, data: bytes, sequence: int) -> Tip:
    then = tip._replace(sequence=sequence)
    return await _put(stream, tip, then, data, "part", record_ending(sequence))


async def put_snapshot(stream: Stream, tip: Tip, data: bytes, sequence: int) -> Tip:
    return await _put(stream, tip, tip._replace(covered=sequence), data, "snapshot.part", SNAPSHOT)


async def put_term(stream: Stream, tip: Tip, term: int) -> Tip:
    return await _put(stream, tip, tip._replace(term=term), b"", "part", "term")


async def whole_data(stream: Stream, end: Message) -> bytes:
    parts = []
    for position in range(start_of(end), end.position):
        if (part := await stream.at(position)) is None:
            raise Hiccup("a record was removed while it was being read")
        parts.append(part.data)
    return b"".join([*parts, end.data])


async def _put(stream: Stream, tip: Tip, then: Tip, data: bytes, part: str, end: str) -> Tip:
    size, position = stream.largest_data, tip.position
    *parts, last = [data[start : start + size] for start in range(0, len(data) or 1, size)]
    for each in parts:
        position = await stream.put(part, each, _headers(tip), position)
    headers = _headers(then) | ({_PARTS: str(len(parts))} if parts else {})
    return then._replace(position=await stream.put(end, last, headers, position))


def _headers(tip: Tip) -> dict[str, str]:
    return {_STATE: f"{tip.sequence} {tip.covered} {tip.term}"}
