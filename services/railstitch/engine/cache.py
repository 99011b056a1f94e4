"""Where the compiled kernel is kept."""

import hashlib
import os
import stat
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path


@cache
def cache_folder() -> Path:
    """A folder for this very kernel.

    numba notices a change only in the file of the function that it loads, not in the files of
    those that it calls, so the folder is named after all of the kernel's sources.
    """
    sources = Path(__file__).resolve().parent / "kernel"
    digest = hashlib.sha256(f"{sources} {sys.version} {version('numba')}".encode())
    for source in sorted(sources.rglob("*.py")):
        digest.update(source.read_bytes())
    name = f"kernel-{digest.hexdigest()[:16]}"
    for root in (_usual_root, _temporary_root):
        with suppress(OSError, RuntimeError):
            return _writable(root() / name)
    return Path(tempfile.mkdtemp(prefix=f"railstitch-{name}-"))


def _usual_root() -> Path:
    if chosen := os.environ.get("RAILSTITCH_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "railstitch"


def _temporary_root() -> Path:
    """One for all of a user's processes. What it holds is run, so nobody else may write there."""
    root = Path(tempfile.gettempdir()) / f"railstitch-cache-{os.getuid()}"
    root.mkdir(stat.S_IRWXU, exist_ok=True)
    found = root.lstat()
    if found.st_uid != os.getuid() or found.st_mode & (stat.S_IRWXG | stat.S_IRWXO):
        raise PermissionError(root)
    return root


def _writable(folder: Path) -> Path:
    """numba will not even read from a folder that it cannot write to."""
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder
