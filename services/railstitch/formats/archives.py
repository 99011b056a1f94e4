"""The members of a zip archive, read where they are. Nothing is ever extracted."""

import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from railstitch.formats.limits import LARGEST_ARCHIVE, MEGABYTE, MOST_MEMBERS
from railstitch.formats.mistakes import quoted, refusal
from railstitch.formats.sources import Member, refusing_unreadable, too_large

ZIP_MARK = b"PK\x03\x04"

_ENCRYPTED = 0x1
_METHODS = (ZIP_STORED, ZIP_DEFLATED)
"""Python unpacks the others without a bound on memory."""

_END_MARK = b"PK\x05\x06"
_END = struct.Struct("<12xI6x")
"""The record that closes an archive, for the size of its list of members."""
_LONGEST_COMMENT = 0xFFFF
_WIDE_END_MARK = b"PK\x06\x06"
_WIDE_END = struct.Struct("<40xQ8x20x")
"""What stands before that record in a zip64 archive, for the same."""
_LARGEST_LIST = 4 * MEGABYTE


def is_archive(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(ZIP_MARK)) in (ZIP_MARK, _END_MARK)
    except OSError:
        return False


@contextmanager
def open_archive(path: Path, limit: int = LARGEST_ARCHIVE) -> Iterator[dict[str, Member]]:
    """The files by their names inside it. `limit` is for all of them, unpacked."""
    with _listed(path) as archive:
        entries = [each for each in archive.infolist() if _is_content(each.filename)]
        # No member gives more bytes than the list says, so the list can be trusted.
        if sum(each.file_size for each in archive.infolist()) > limit:
            raise too_large(path, limit)
        members: dict[str, Member] = {}
        for entry in entries:
            name = entry.filename.replace("\\", "/").lstrip("/")
            _check(entry, path, is_repeated=name in members)
            members[name] = Member(path / quoted(name)[1:-1], partial(_open, archive, entry))
        yield members


def _listed(path: Path) -> ZipFile:
    with refusing_unreadable(path), _as_damage():
        if _size_of_list(path) <= _LARGEST_LIST:
            archive = ZipFile(path)
            if len(archive.infolist()) <= MOST_MEMBERS:
                return archive
            archive.close()
    raise refusal(path, f"holds more than the limit of {MOST_MEMBERS:,} files. Take some out.")


def _size_of_list(path: Path) -> int:
    """ZipFile would keep all of the list in memory before it could be counted."""
    with path.open("rb") as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(0, size - _WIDE_END.size - _END.size - _LONGEST_COMMENT))
        tail = file.read()
    if (end := tail.rfind(_END_MARK)) < 0:
        raise BadZipFile
    wide = tail[max(0, end - _WIDE_END.size) : end]
    is_wide = wide.startswith(_WIDE_END_MARK)
    return int((_WIDE_END.unpack(wide) if is_wide else _END.unpack_from(tail, end))[0])


def _is_content(name: str) -> bool:
    return bool(name) and not name.endswith(("/", "\\")) and not name.startswith("__MACOSX/")


def _check(entry: ZipInfo, path: Path, *, is_repeated: bool) -> None:
    name = quoted(entry.filename)
    if is_repeated:
        raise refusal(path, f"holds {name} twice. Pack it again, with one of them.")
    if entry.flag_bits & _ENCRYPTED:
        raise refusal(path, f"{name} is locked with a password. Pack it again without one.")
    if entry.compress_type not in _METHODS:
        raise refusal(path, f"{name} is packed in an unusual way. Pack it again with Deflate.")


def _open(archive: ZipFile, entry: ZipInfo) -> IO[bytes]:
    with _as_damage():
        return archive.open(entry)


@contextmanager
def _as_damage() -> Iterator[None]:
    """Damaged headers make zipfile raise these too."""
    try:
        yield
    except (NotImplementedError, ValueError, OverflowError, struct.error):
        raise BadZipFile from None
