"""One area's folder."""

from pathlib import Path

from railstitch.formats.folder.desk import read_area_files
from railstitch.formats.mistakes import Mistakes
from railstitch.model.area import Area


def read_area(folder: Path) -> Area:
    """Read this folder and nothing outside it. Raises InputError with every mistake found."""
    mistakes = Mistakes()
    files = read_area_files(folder, mistakes)
    mistakes.raise_any()
    return files.area
