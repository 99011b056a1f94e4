"""Reading a file however it was saved, and writing a file or a folder whole or not at all."""

import codecs
import gzip
import io
import os
import secrets
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from railstitch.formats.mistakes import refusal

MEGABYTE = 1 << 20
LARGEST_FILE = 256 * MEGABYTE
"""Packed or unpacked. The largest DISPLIB instances are a few megabytes."""

_GZIP_MARK = b"\x1f\x8b"
_ZIP_MARK = b"PK\x03\x04"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AS_UTF8 = 'Save it as UTF-8 (in a spreadsheet, "CSV UTF-8").'


def write_whole(path: Path, content: str | bytes) -> None:
    """Write so that a reader finds the old file or the new, even after a crash. Text is UTF-8."""
    with whole_file(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Gives a draft to write, which becomes the file if all goes well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{secrets.token_hex(8)}.part")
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
    draft = (folder if is_there else folder.parent) / f".{secrets.token_hex(8)}.part"
    draft.mkdir(parents=True)
    try:
        yield draft
        if is_there:  # It is kept, for it may be a mount point or someone's working directory.
            for each in sorted(draft.iterdir(), key=Path.is_file):
                each.rename(folder / each.name)
        else:
            draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def read_text(path: Path) -> str:
    """The text of a file in UTF-8 or UTF-16, gzipped or not, with every line end as `\\n`."""
    raw = _read_bytes(path)
    if raw.startswith(_ZIP_MARK):
        raise refusal(path, f"this is a workbook or a zip archive, not text. {_SAVE_AS_UTF8}")
    try:
        text = raw.decode(_encoding(raw))
    except UnicodeDecodeError as error:
        row = len(raw[: error.start + 1].splitlines())
        raise refusal(path, f"this is not UTF-8 or UTF-16 text. {_SAVE_AS_UTF8}", row) from None
    if "\0" in text:
        raise refusal(path, f"this is not a text file. {_SAVE_AS_UTF8}")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            packed = file.peek().startswith(_GZIP_MARK)
            return _read_limited(gzip.GzipFile(fileobj=file) if packed else file, path)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise refusal(path, "the gzip data is damaged or cut short. Copy it again.") from None
    except FileNotFoundError:
        raise refusal(path, "there is no such file.") from None
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}.") from None


def _read_limited(stream: io.BufferedIOBase, path: Path) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(MEGABYTE):
        size += len(chunk)
        if size > LARGEST_FILE:
            raise refusal(path, f"holds more than the limit of {LARGEST_FILE // MEGABYTE} MB.")
        chunks.append(chunk)
    return b"".join(chunks)


def _encoding(raw: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return encoding
    # Every file of ours opens with an ASCII character, which has one zero byte in UTF-16.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(raw[:2].find(0), "utf-8")
