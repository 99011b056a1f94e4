"""`railstitch serve`: one service, until it is told to stop."""

from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from railstitch.cli.console_flags import ConsoleFlags
from railstitch.cli.flag_groups import with_flag_groups
from railstitch.cli.live_flags import LeaderFlags, LiveFlags
from railstitch.cli.reach import Reach, setting
from railstitch.cli.status import BAD_INPUT, FAILURE, SUCCESS
from railstitch.model.errors import InputError
from railstitch.runtime.errors import ServiceError

if TYPE_CHECKING:
    from railstitch.runtime.addresses import Settings

app = typer.Typer(no_args_is_help=True, help="Run one service until it is told to stop.")

Folder = Annotated[Path, typer.Argument(metavar="FOLDER", envvar="RAILSTITCH_FOLDER")]
Planner = Annotated[
    str | None,
    setting(
        "--planner",
        "HOST:PORT",
        "The desk's own planner, on loopback. It then makes all the territory's plans.",
    ),
]


@app.command()
@with_flag_groups
def territory(folder: Folder, reach: Reach, live: LiveFlags, planner: Planner = None) -> None:
    """Run the movement planner of the territory in FOLDER."""
    from railstitch.territory.service import MovementPlannerService

    def start(settings: "Settings") -> Awaitable[None]:
        return MovementPlannerService(folder, planner, live.settings()).serve(settings)

    _serve("territory", start, folder, reach)


@app.command()
@with_flag_groups
def terminal(folder: Folder, reach: Reach, live: LiveFlags) -> None:
    """Run the stitching service of the terminal in FOLDER."""
    from railstitch.terminal.service import StitchingService

    def start(settings: "Settings") -> Awaitable[None]:
        return StitchingService(folder, live=live.settings()).serve(settings)

    _serve("terminal", start, folder, reach)


@app.command()
@with_flag_groups
def orchestrator(folder: Folder, reach: Reach, live: LeaderFlags) -> None:
    """Run the orchestrator of the corridor in FOLDER."""
    from railstitch.orchestrator.service import serve

    def start(settings: "Settings") -> Awaitable[None]:
        return serve(folder, settings, live.settings())

    _serve("orchestrator", start, folder, reach)


@app.command()
@with_flag_groups
def console(folder: Folder, flags: ConsoleFlags) -> None:
    """Run the dispatchers' console of the live corridor in FOLDER, for browsers."""
    from railstitch.console.access.service import serve

    _run("console", lambda: serve(folder, flags.settings()), folder)


def _serve(
    kind: str, start: Callable[["Settings"], Awaitable[None]], folder: Path, reach: Reach
) -> None:
    _run(kind, lambda: start(reach.settings()), folder)


def _run(kind: str, start: Callable[[], Awaitable[None]], folder: Path) -> None:
    from railstitch.runtime import signals
    from railstitch.runtime.logs import log, start_logs
    from railstitch.wire.stored import UnreadableRecordError

    async def serve() -> None:
        await start()

    start_logs(service=kind, folder=str(folder))
    try:
        signals.run(serve(), stopped_status=SUCCESS)
    except InputError as error:
        for mistake in error.mistakes:
            log.error("bad input", reason=str(mistake))
        raise typer.Exit(BAD_INPUT) from None
    except (ServiceError, UnreadableRecordError) as error:
        log.error("cannot serve", reason=str(error))
        raise typer.Exit(FAILURE) from None
    except Exception:
        log.exception("cannot serve")
        raise typer.Exit(FAILURE) from None
