"""Copying all that a corridor has stored to a file, and back."""

from collections.abc import AsyncIterator, Iterator
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from nats.aio.client import Client

from railstitch.runtime.errors import ServiceError
from railstitch.runtime.store import backup_file
from railstitch.runtime.store.backup_file import Contents, Entry, Heading, Line, LogStart, Snapshot
from railstitch.runtime.store.errors import GoneError
from railstitch.runtime.store.lease import Lease
from railstitch.runtime.store.log import Log
from railstitch.runtime.store.names import LEASE, PLANS, Place
from railstitch.runtime.store.retrying import patiently
from railstitch.runtime.store.settings import (
    StoreSettings,
    config_of,
    is_restoring,
    note_in,
    usable,
)
from railstitch.runtime.store.stream import Stream, streams_of

_TRIES = 3
_ADMIN_PATIENCE = 30.0


async def back_up(connection: Client, corridor: str, path: Path) -> Contents:
    """May run beside the services."""
    for _ in range(_TRIES):
        try:
            return await _back_up(connection, corridor, path)
        except GoneError:
            continue
    raise ServiceError(
        "Records pass out of retention faster than they can be copied. Keep more of them."
    )


async def _back_up(connection: Client, corridor: str, path: Path) -> Contents:
    async def find_parts() -> list[str]:
        return [note_in(usable(info), "part") for info in await streams_of(connection, corridor)]

    streams = {
        part: Stream(connection, Place(corridor, part)) for part in await patiently(find_parts)
    }
    if not {LEASE, PLANS} <= streams.keys():
        raise ServiceError(
            f'NATS holds nothing of a corridor "{corridor}". Check --nats and --corridor.'
        )
    term = await Lease(streams.pop(LEASE)).term()
    contents = Contents(Heading(backup_file.VERSION, corridor, datetime.now(UTC), term))
    with backup_file.writing(path, contents.heading) as write:
        async for line in _lines({part: Log(stream) for part, stream in streams.items()}):
            write(line)
            contents.add(line)
    return contents


async def _lines(logs: dict[str, Log]) -> AsyncIterator[Line]:
    # A snapshot may rest on a plan, and a plan rests on events. Cutting them off in that order
    # leaves nothing in the copy that rests on something outside it.
    snapshots = {part: await log.snapshot() for part, log in logs.items()}
    plans_first = sorted(logs, key=lambda part: part != PLANS)
    ends = {part: await logs[part].last_sequence() for part in plans_first}
    for part, end in ends.items():
        snapshot, first = snapshots[part], await logs[part].first_sequence()
        if end and (first > end or (snapshot and first > snapshot.sequence + 1)):
            raise GoneError
        yield LogStart(part)
        async for record in logs[part].read(max(first - 1, 0), end):
            yield Entry(*record)
        if snapshot:
            yield Snapshot(*snapshot)


async def restore(
    connection: Client, corridor: str, path: Path, contents: Contents, settings: StoreSettings
) -> None:
    """Of a file that has been checked. No service uses the streams until all are filled."""
    await _make_room(connection, corridor)
    parts = [*contents.sequences, LEASE]
    streams = {part: Stream(connection, Place(corridor, part)) for part in parts}
    for stream in streams.values():
        config = config_of(stream.place, settings, is_restoring=True)
        await patiently(partial(stream.configure, config, is_new=True), _ADMIN_PATIENCE)
    with backup_file.reading(path) as (_, lines):
        await _fill(streams, lines, contents)
    await Lease(streams[LEASE]).begin_after(contents.heading.term)
    for stream in streams.values():
        config = config_of(stream.place, settings)
        await patiently(partial(stream.configure, config, is_new=False), _ADMIN_PATIENCE)


async def _make_room(connection: Client, corridor: str) -> None:
    """Clears away a restore that was cut short, and nothing else."""
    found = await patiently(partial(streams_of, connection, corridor), _ADMIN_PATIENCE)
    if not all(map(is_restoring, found)):
        raise ServiceError(
            f'NATS already holds a corridor "{corridor}", and a restore replaces nothing. '
            "Stop the corridor's services, start NATS with an empty data folder, restore, "
            "and only then start them again."
        )
    for info in found:
        stream = Stream(connection, Place(corridor, note_in(info, "part")))
        await patiently(stream.delete, _ADMIN_PATIENCE)


async def _fill(streams: dict[str, Stream], lines: Iterator[Line], contents: Contents) -> None:
    for line in lines:
        if isinstance(line, LogStart):
            log = Log(streams[line.part], keeps_all=True)
            await log.begin_after(contents.sequences[line.part].start - 1)
        elif isinstance(line, Entry):
            await log.append(line.data, after=line.sequence - 1)
        else:
            await log.save_snapshot(line.data, line.sequence)
