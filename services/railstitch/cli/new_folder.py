"""Writing a folder where nothing is yet."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from railstitch.cli.status import bad_input, writing_to
from railstitch.formats.corridor import write_corridor
from railstitch.formats.files import whole_folder
from railstitch.model.corridor import Corridor


def write_new_folder(corridor: Corridor, out: Path) -> None:
    with new_folder(out) as draft:
        write_corridor(corridor, draft)


@contextmanager
def new_folder(out: Path) -> Iterator[Path]:
    """Gives a draft to fill."""
    with writing_to(out):
        if out.exists() and any(out.iterdir()):
            raise bad_input(out, "this folder is not empty. Remove it, or give another --out.")
        with whole_folder(out) as draft:
            yield draft
