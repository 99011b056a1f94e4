"""`railstitch generate`: a synthetic corridor's folder."""

from pathlib import Path

from railstitch.cli.inputs import size_of
from railstitch.cli.screen import say
from railstitch.cli.status import bad_input, writing_to
from railstitch.formats.corridor import write_corridor
from railstitch.model.corridor import Corridor


def write_new(corridor: Corridor, out: Path) -> None:
    with writing_to(out):
        if out.exists() and any(out.iterdir()):
            raise bad_input(out, "this folder is not empty. Remove it, or give another --out.")
        write_corridor(corridor, out)
    say(f"Wrote a synthetic corridor to {out}: {size_of(corridor)}.")
