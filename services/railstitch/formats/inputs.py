"""Reading whichever kind of input a path names."""

import os
from pathlib import Path

from railstitch.formats.corridor import read_corridor
from railstitch.formats.displib import read_displib
from railstitch.formats.folder.schema import CORRIDOR
from railstitch.formats.mistakes import refusal
from railstitch.formats.overrides import NO_OVERRIDES, Overrides
from railstitch.formats.ras.territory import has_ras_files, read_ras
from railstitch.formats.sources import refusing_unreadable
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib


def read_input(path: Path, overrides: Overrides = NO_OVERRIDES) -> Corridor | Displib:
    with refusing_unreadable(path):
        is_folder, exists = path.is_dir(), path.exists()
    if is_folder:
        corridor = read_ras(path) if is_ras_folder(path) else read_corridor(path)
        return overrides.applied_to(corridor, path)
    if not exists:
        raise refusal(path, "there is no such file or folder.")
    if path.suffix.lower() in (".toml", ".csv", ".xlsx"):
        raise refusal(path, "this is one file of a corridor. Give the corridor's folder.")
    problem = read_displib(path)
    if given := overrides.given():
        raise refusal(path, f"a DISPLIB problem has no {' or '.join(given)} to set. Leave it out.")
    return problem


def is_ras_folder(path: Path) -> bool:
    return has_ras_files(path) and not os.path.lexists(path / CORRIDOR.name)
