"""Reading a file however it was saved, and writing a file or a folder whole or not at all."""

import errno
import fcntl
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from railstitch.formats.decoding import encoding_of
from railstitch.formats.habits import Habits
from railstitch.formats.limits import LARGEST_FILE
from railstitch.formats.sources import Source, path_of, read_bytes


def read_text(source: Source, limit: int = LARGEST_FILE, habits: Habits | None = None) -> str:
    """The text of a file, gzipped or not, with every line end as `\\n`."""
    return as_text(read_bytes(source, limit), path_of(source), habits or Habits())


def as_text(raw: bytes, path: Path, habits: Habits) -> str:
    text = raw.decode(encoding_of(lambda: (raw,), path, habits))
    # Text that passes twice through Windows' line ends has two returns.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_whole(path: Path, content: str | bytes) -> None:
    """Write so that a reader finds the old file or the new, even after a crash. Text is UTF-8."""
    with whole_file(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Gives a draft to write, which becomes the file if all goes well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(_draft_name())
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def whole_folder(folder: Path) -> Iterator[Path]:
    """Gives a draft to fill, which becomes the folder if all goes well. That is new or empty."""
    is_there = folder.is_dir()
    with _draft_in(folder if is_there else folder.parent) as draft:
        yield draft
        if is_there:  # It is kept, for it may be a mount point or someone's working directory.
            inside = sorted(draft.iterdir(), key=Path.is_file)
            _move_all([(each, folder / each.name) for each in inside])
        else:
            draft.rename(folder)


@contextmanager
def replacing(folder: Path, names: Sequence[str]) -> Iterator[Path]:
    """Gives a draft to fill with any of these files. If all goes well, they replace all of them.

    The last name goes first and comes last, and no new file comes before every old one has gone.
    So even after a crash old and new are never mixed, and with the last file the set is whole.
    """
    with _draft_in(folder) as draft, _draft_in(folder) as aside:
        yield draft
        written = [each.relative_to(draft) for each in draft.rglob("*") if each.is_file()]
        others = sorted({each.as_posix() for each in written} - set(names))
        with _alone_in(folder):
            old = [name for name in (*others, *names) if _is_replaceable(folder / name)]
            new = [name for name in (*others, *names) if (draft / name).exists()]
            going = [(folder / name, aside / name) for name in reversed(old)]
            _move_all(going + [(draft / name, folder / name) for name in new])


def _draft_name() -> str:
    return f".{secrets.token_hex(8)}.part"


@contextmanager
def _draft_in(folder: Path) -> Iterator[Path]:
    draft = folder / _draft_name()
    draft.mkdir(parents=True)
    try:
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Two runs that end together take turns, where the file system has locks."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _is_replaceable(path: Path) -> bool:
    if path.is_dir() and not path.is_symlink():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    return os.path.lexists(path)


def _move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """If one fails, those before it are taken back."""
    with ExitStack() as undoing:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(source, target)
            undoing.callback(shutil.move, target, source)
        undoing.pop_all()
