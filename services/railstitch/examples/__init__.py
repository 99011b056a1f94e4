"""The packaged example: a synthetic corridor, as `synthetic.corridor.generate` gives it."""

from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

DEMO_SEED = 23
"""To remake the `demo` folder, empty it and run `railstitch generate` into it with this seed."""


def copy_demo(destination: Path) -> None:
    """Copy the demo corridor into a folder, over any files of the same names.

    Only contents are copied, so the copy can be edited even if the install is read-only.
    """
    _copy(files(__name__) / "demo", destination)


def _copy(folder: Traversable, destination: Path) -> None:
    destination.mkdir(parents=True, exist_ok=True)
    for entry in folder.iterdir():
        if entry.is_dir():
            _copy(entry, destination / entry.name)
        else:
            (destination / entry.name).write_bytes(entry.read_bytes())
