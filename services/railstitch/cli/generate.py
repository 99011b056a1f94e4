"""`railstitch generate`: a synthetic corridor's folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

from railstitch.cli.inputs import size_of
from railstitch.cli.new_folder import write_new_folder
from railstitch.cli.screen import say
from railstitch.formats.corridor import write_corridor
from railstitch.model.corridor import Corridor
from railstitch.model.errors import InputError, Mistake
from railstitch.synthetic.scenarios import scenario


def write_new(corridor: Corridor, out: Path) -> None:
    write_new_folder(corridor, out)
    say(f"Wrote a synthetic corridor to {out}: {size_of(corridor)}.")


def write_scenario(name: str, out: Path, command: typer.Context) -> None:
    """A scenario is fixed, so a seed or a size beside it is a mistake."""
    given = [
        f"--{flag.replace('_', '-')}"
        for flag in command.params
        if flag not in ("out", "scenario")
        and (source := command.get_parameter_source(flag)) is not None
        and source.name == "COMMANDLINE"
    ]
    if given:
        cause = f"a scenario has its own seed and size. Leave out {' and '.join(given)}."
        raise InputError([Mistake("--scenario", cause)])
    write_new(scenario(name), out)


@contextmanager
def scenario_folder(name: str | None) -> Iterator[Path | None]:
    """The scenario's files in a temporary folder, if one is named."""
    if name is None:
        yield None
        return
    with TemporaryDirectory(prefix="railstitch-") as folder:
        write_corridor(scenario(name), Path(folder))
        yield Path(folder)
