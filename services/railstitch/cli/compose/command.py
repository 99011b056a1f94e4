"""The command and its flags."""

from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli.status import errors_in_words
from railstitch.runtime.live.clock import ClockKind


def _one_or_three(nodes: int) -> int:
    if nodes not in (1, 3):
        raise typer.BadParameter("give 1 or 3.")
    return nodes


def compose(
    folder: Annotated[Path, typer.Argument(metavar="CORRIDOR", help="A corridor folder.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The compose file to write.")],
    nats_nodes: Annotated[
        int,
        typer.Option(
            metavar="1|3",
            callback=_one_or_three,
            help="With 3, any one node may fail, and there is a standby orchestrator.",
        ),
    ] = 1,
    clock: Annotated[
        ClockKind, typer.Option(help="What tells the railway's time.")
    ] = ClockKind.WALL,
    port: Annotated[
        int,
        typer.Option(metavar="N", min=1, help="The orchestrator's, on loopback. The rest follow."),
    ] = 7400,
    image: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="An image to run, in place of this machine's `railstitch`."
        ),
    ] = None,
    build: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="A checkout to build the image from, if it is missing."),
    ] = None,
) -> None:
    """Write the Docker Compose file that runs a corridor live."""
    from railstitch.cli.compose.writing import write_compose_file

    with errors_in_words():
        write_compose_file(
            folder, out, clock=clock, nats_nodes=nats_nodes, port=port, image=image, checkout=build
        )
