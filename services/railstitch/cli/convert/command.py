"""The command's arguments. It imports what it needs, so that --help is quick."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli import flags
from railstitch.cli.status import bad_input, errors_in_words

_DISPLIB_ENDINGS = (".json", ".json.gz")


class Target(StrEnum):
    CORRIDOR = "corridor"
    DISPLIB = "displib"


def convert(
    source: Annotated[
        Path, typer.Argument(metavar="INPUT", help="A RAS folder or a corridor folder.")
    ],
    out: Annotated[
        Path, typer.Option(metavar="PATH", help="A new folder, or a .json or .json.gz file.")
    ],
    to: Annotated[
        Target | None, typer.Option(help="By default displib if PATH ends in .json or .json.gz.")
    ] = None,
    drop_rules: Annotated[
        bool,
        typer.Option(
            "--drop-rules",
            help="Write DISPLIB even if it cannot hold every rule, and list what is changed.",
        ),
    ] = False,
    clearance: flags.ClearanceFrom = None,
    horizon: flags.Horizon = None,
) -> None:
    """Write a railway input as a corridor folder or as a DISPLIB problem."""
    from railstitch.cli.convert.writing import write_as_corridor, write_as_displib
    from railstitch.formats.inputs import read_input
    from railstitch.formats.overrides import Overrides
    from railstitch.model.corridor import Corridor

    if to is None:
        to = Target.DISPLIB if out.name.lower().endswith(_DISPLIB_ENDINGS) else Target.CORRIDOR
    with errors_in_words():
        railway = read_input(source, Overrides(clearance=clearance, horizon=horizon))
        if not isinstance(railway, Corridor):
            cause = "a DISPLIB problem has no railway to convert. Give a RAS or a corridor folder."
            raise bad_input(source, cause)
        if to is Target.DISPLIB:
            raise typer.Exit(write_as_displib(railway, out, drop_rules))
        write_as_corridor(railway, out)
