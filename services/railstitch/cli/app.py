"""The railstitch command's own flags. It imports only typer, so that --help is quick."""

from typing import Annotated

import typer

from railstitch import __version__
from railstitch.cli.listing import Listing

app = typer.Typer(
    cls=Listing,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"color": False},
)


def _show_version(command: typer.Context, wanted: bool) -> None:
    if wanted and not command.resilient_parsing:
        typer.echo(f"railstitch {__version__}")
        raise typer.Exit


@app.callback()
def railstitch(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Plans a railway corridor so that neighbouring desks' line-ups match.

    Exit status: 0 a checked plan, 1 no plan or a failed check, 2 bad input.
    """
