"""Where the compiled kernel is kept."""

import hashlib
import os
import sys
import tempfile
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
    try:
        folder = _cache_root() / name
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return Path(tempfile.mkdtemp(prefix=f"railstitch-{name}-"))
    return folder


def _cache_root() -> Path:
    if chosen := os.environ.get("RAILSTITCH_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "railstitch"
