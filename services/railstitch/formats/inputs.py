"""Reading whichever kind of input a path names."""

from pathlib import Path

from railstitch.formats.corridor import read_corridor
from railstitch.formats.displib import read_displib
from railstitch.formats.mistakes import refusal
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib


def read_input(path: Path) -> Corridor | Displib:
    if path.is_dir():
        return read_corridor(path)
    if not path.exists():
        raise refusal(path, "there is no such file or folder.")
    if path.suffix.lower() in (".toml", ".csv"):
        raise refusal(path, "this is one file of a corridor. Give the corridor's folder.")
    return read_displib(path)
