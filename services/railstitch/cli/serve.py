"""`railstitch serve`: one service, until it is told to stop."""

from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from railstitch.cli.status import BAD_INPUT, FAILURE, SUCCESS
from railstitch.model.errors import InputError
from railstitch.runtime.errors import ServiceError

if TYPE_CHECKING:
    from railstitch.runtime.addresses import Settings

app = typer.Typer(no_args_is_help=True, help="Run one service until it is told to stop.")

_USUAL_CORRIDOR = "main"

Folder = Annotated[Path, typer.Argument(metavar="FOLDER", envvar="RAILSTITCH_FOLDER")]
Nats = Annotated[
    str, typer.Option("--nats", metavar="URL", envvar="RAILSTITCH_NATS", help="The NATS server.")
]
Listen = Annotated[
    str,
    typer.Option(
        "--listen",
        metavar="HOST:PORT",
        envvar="RAILSTITCH_LISTEN",
        help="Where to take gRPC calls, on loopback. Port 0 picks a free one.",
    ),
]
Corridor = Annotated[
    str,
    typer.Option(
        "--corridor",
        metavar="NAME",
        envvar="RAILSTITCH_CORRIDOR",
        help="The same for all of a corridor's services. Keeps corridors on one NATS apart.",
    ),
]
Planner = Annotated[
    str | None,
    typer.Option(
        "--planner",
        metavar="HOST:PORT",
        help="The desk's own planner, on loopback. It then makes all the territory's plans.",
    ),
]


@app.command()
def territory(
    folder: Folder,
    nats: Nats,
    listen: Listen,
    corridor: Corridor = _USUAL_CORRIDOR,
    planner: Planner = None,
) -> None:
    """Run the movement planner of the territory in FOLDER."""
    from railstitch.territory.service import MovementPlannerService

    def start(settings: "Settings") -> Awaitable[None]:
        return MovementPlannerService(folder, planner).serve(settings)

    _serve("territory", start, folder, nats, listen, corridor)


@app.command()
def terminal(
    folder: Folder, nats: Nats, listen: Listen, corridor: Corridor = _USUAL_CORRIDOR
) -> None:
    """Run the stitching service of the terminal in FOLDER."""
    from railstitch.terminal.service import StitchingService

    def start(settings: "Settings") -> Awaitable[None]:
        return StitchingService(folder).serve(settings)

    _serve("terminal", start, folder, nats, listen, corridor)


@app.command()
def orchestrator(
    folder: Folder,
    nats: Nats,
    listen: Listen,
    corridor: Corridor = _USUAL_CORRIDOR,
) -> None:
    """Run the orchestrator of the corridor in FOLDER."""
    from railstitch.orchestrator.service import serve

    def start(settings: "Settings") -> Awaitable[None]:
        return serve(folder, settings)

    _serve("orchestrator", start, folder, nats, listen, corridor)


def _serve(
    kind: str,
    start: Callable[["Settings"], Awaitable[None]],
    folder: Path,
    nats: str,
    listen: str,
    corridor: str,
) -> None:
    from railstitch.runtime import signals
    from railstitch.runtime.addresses import Settings
    from railstitch.runtime.logs import log, start_logs

    async def serve() -> None:
        await start(Settings(nats=nats, listen=listen, corridor=corridor))

    start_logs(service=kind, folder=str(folder))
    try:
        signals.run(serve(), stopped_status=SUCCESS)
    except InputError as error:
        for mistake in error.mistakes:
            log.error("bad input", reason=str(mistake))
        raise typer.Exit(BAD_INPUT) from None
    except ServiceError as error:
        log.error("cannot serve", reason=str(error))
        raise typer.Exit(FAILURE) from None
    except Exception:
        log.exception("cannot serve")
        raise typer.Exit(FAILURE) from None
