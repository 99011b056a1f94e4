"""`railstitch backup` and `railstitch restore`."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from railstitch.cli import flags
from railstitch.cli.status import bad_input, errors_in_words, writing_to
from railstitch.model.errors import InputError
from railstitch.runtime.errors import ServiceError

if TYPE_CHECKING:
    from nats.aio.client import Client
    from structlog.typing import EventDict

    from railstitch.runtime.security.identity import Identity
    from railstitch.runtime.store.backup_file import Contents

_CONNECTING_SECONDS = 10

File = Annotated[Path, typer.Argument(metavar="FILE")]
Nats = Annotated[
    str,
    typer.Option(
        "--nats",
        metavar="URL",
        envvar="RAILSTITCH_NATS",
        help="The NATS server, or a cluster's with commas between.",
    ),
]
Corridor = Annotated[
    str | None,
    typer.Option(
        "--corridor",
        metavar="NAME",
        envvar="RAILSTITCH_CORRIDOR",
        help="As its services have it. If left out: the identity's, else the backup's, else main.",
    ),
]
Replicas = Annotated[
    int,
    typer.Option(
        metavar="N", envvar="RAILSTITCH_REPLICAS", help="1 for one NATS server, 3 for a cluster."
    ),
]


def backup(
    file: File, nats: Nats, corridor: Corridor = None, identity: flags.IdentityFolder = None
) -> None:
    """Copy a live corridor's events and plans to FILE. Its services may keep running."""
    from railstitch.runtime import signals
    from railstitch.runtime.addresses import USUAL_CORRIDOR
    from railstitch.runtime.security.identity import load_identity
    from railstitch.runtime.store.backup import back_up

    async def work(user: "Identity | None") -> "Contents":
        name = _corridor(corridor, user, USUAL_CORRIDOR)
        async with _connection(nats, user) as connection:
            with writing_to(file):
                return await back_up(connection, name, file)

    with errors_in_words():
        _refuse_to_replace(file)
        _describe(signals.run(work(load_identity(identity))), f"Backed up to {file}")


def restore(
    file: File,
    nats: Nats,
    corridor: Corridor = None,
    replicas: Replicas = 1,
    identity: flags.IdentityFolder = None,
) -> None:
    """Put a backup into a NATS that holds nothing of the corridor. Start its services after."""
    from railstitch.runtime import signals
    from railstitch.runtime.security.identity import load_identity
    from railstitch.runtime.store import StoreSettings, backup, backup_file

    async def work(user: "Identity | None", contents: "Contents") -> None:
        name = _corridor(corridor, user, contents.heading.corridor)
        settings = StoreSettings(replicas=replicas)
        async with _connection(nats, user) as connection:
            await backup.restore(connection, name, file, contents, settings)

    with errors_in_words():
        contents = backup_file.check(file)
        signals.run(work(load_identity(identity), contents))
        _describe(contents, f"Restored the backup of {contents.heading.made:%Y-%m-%d %H:%M} UTC")


def _refuse_to_replace(file: Path) -> None:
    """Only an empty file or an earlier backup makes way."""
    from railstitch.runtime.store import backup_file

    with writing_to(file):
        if file.is_dir():
            raise bad_input(file, "this is a folder. Name a file, such as monday.backup.")
        if not (file.is_file() and file.stat().st_size):
            return
    try:
        with backup_file.reading(file):
            return
    except InputError:
        cause = "this is there already, and is no backup. Name another file."
        raise bad_input(file, cause) from None


def _corridor(named: str | None, identity: "Identity | None", usual: str) -> str:
    if identity is None:
        return usual if named is None else named
    if named not in (None, own := identity.holder.corridor):
        raise bad_input("--corridor", f'the identity is for "{own}". Leave the flag out.')
    return own


@asynccontextmanager
async def _connection(urls: str, identity: "Identity | None") -> AsyncIterator["Client"]:
    """What a service would log of NATS is told only if the command fails."""
    import asyncio

    import structlog

    from railstitch.runtime.connection import connected

    troubles: list[str] = []

    def note(_logger: object, _level: str, line: "EventDict") -> NoReturn:
        troubles.append(f"{line['event']}: {line.get('reason', '')}".removesuffix(": "))
        raise structlog.DropEvent

    structlog.configure(processors=[note])
    try:
        async with AsyncExitStack() as stack:
            connecting = connected(urls, "backup", identity=identity, watchful=True)
            try:
                async with asyncio.timeout(_CONNECTING_SECONDS):
                    connection = await stack.enter_async_context(connecting)
            except TimeoutError:
                raise ServiceError("Cannot connect to NATS. Check --nats and --identity.") from None
            yield connection
    except ServiceError as error:
        raise ServiceError("\n".join([*troubles[-1:], str(error)])) from None


def _describe(contents: "Contents", done: str) -> None:
    from railstitch.cli.screen import say
    from railstitch.model.figures import counted
    from railstitch.runtime.store.names import ORDERS, PLANS

    logs = dict(contents.sequences)
    plans = logs.pop(PLANS)
    events, areas = sum(map(len, logs.values())), len(logs.keys() - {ORDERS})
    last = f", up to revision {plans[-1]}" if plans else ""
    say(
        f"{done}: {counted(events, 'event')} of {counted(areas, 'area')} and the chiefs, "
        f"and {counted(len(plans), 'plan')}{last}."
    )
