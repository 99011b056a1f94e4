"""The demo's copy of the packaged corridor, which is the user's to edit."""

import hashlib
import shlex
from pathlib import Path

from railstitch.cli.status import bad_input, writing_to
from railstitch.examples import DEMO
from railstitch.formats.files import replacing, write_whole

_STAMP = ".demo-copy"
"""Holds the fingerprint of what was copied, to tell an older release's copy from an edited one."""


def copy_demo(out: Path, original: Path | None = None) -> Path:
    """Returns the copy. One that is there already is replaced only if nobody has changed it."""
    copy, stamp = out / "corridor", out / _STAMP
    packaged = _files(original or DEMO)
    with writing_to(out):
        present = _files(copy)
        if present != packaged:
            if present and not (stamp.exists() and stamp.read_text() == _fingerprint(present)):
                raise bad_input(copy, _edited(copy, out))
            _replace(copy, packaged)
        write_whole(stamp, _fingerprint(packaged))
    return copy


def _replace(copy: Path, files: dict[str, bytes]) -> None:
    with replacing(copy, list(_files(copy))) as draft:
        for name, content in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(content)


def _files(folder: Path) -> dict[str, bytes]:
    """Hidden files, which file managers and editors leave about, are no part of a corridor."""
    names = (file.relative_to(folder) for file in sorted(folder.rglob("*")) if file.is_file())
    return {
        name.as_posix(): (folder / name).read_bytes()
        for name in names
        if not any(part.startswith(".") for part in name.parts)
    }


def _fingerprint(files: dict[str, bytes]) -> str:
    return hashlib.sha256(repr(files).encode()).hexdigest()


def _edited(copy: Path, out: Path) -> str:
    command = shlex.join(["railstitch", "plan", str(copy), "--out", str(out)])
    return (
        f"this differs from the demo corridor, so it is left as it is. To plan it, run `{command}`."
        " For a fresh demo, remove it or give another --out."
    )
