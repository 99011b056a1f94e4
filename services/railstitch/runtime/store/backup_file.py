"""The backup file: gzipped JSON, one object a line, with the stored bytes in base 64.

A heading comes first. Then, for each log, its name, its records in order and its snapshot if it
has one. The last line marks the end.
"""

import gzip
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Annotated

import msgspec

from railstitch.formats.files import whole_file
from railstitch.formats.limits import LARGEST_FILE
from railstitch.formats.mistakes import refusal
from railstitch.model.errors import InputError
from railstitch.runtime.store.names import ORDERS, PLANS, is_log

VERSION = 1
_KIND = "railstitch-backup"
_QUICKLY = 1

Count = Annotated[int, msgspec.Meta(ge=0, lt=2**62)]


class _Versioned(msgspec.Struct, tag=_KIND):
    version: int


class Heading(_Versioned, tag=_KIND):
    corridor: str
    made: datetime
    term: Count


class LogStart(msgspec.Struct, tag="log"):
    part: str


class Entry(msgspec.Struct, tag="record"):
    sequence: Count
    data: bytes


class Snapshot(msgspec.Struct, tag="snapshot"):
    sequence: Count
    data: bytes


class _End(msgspec.Struct, tag="end"):
    pass


Line = LogStart | Entry | Snapshot


@dataclass
class Contents:
    heading: Heading
    sequences: dict[str, range] = field(default_factory=dict)
    """Of the records, by log."""

    def add(self, line: Line) -> None:
        """Raises ValueError if the line cannot come next."""
        if isinstance(line, LogStart):
            if not is_log(line.part) or line.part in self.sequences:
                raise ValueError("a log's name is wrong or repeated")
            self.sequences[line.part] = range(1, 1)
            return
        if not self.sequences:
            raise ValueError("a record is in no log")
        part, kept = next(reversed(self.sequences.items()))
        if isinstance(line, Snapshot):
            if not kept.start - 1 <= line.sequence < kept.stop:
                raise ValueError("a snapshot does not fit its log")
        elif line.sequence < 1 or (kept and line.sequence != kept.stop):
            raise ValueError("a record is out of order")
        else:
            self.sequences[part] = range(kept.start if kept else line.sequence, line.sequence + 1)


@contextmanager
def writing(path: Path, heading: Heading) -> Iterator[Callable[[Line], None]]:
    """The file is there only if all goes well."""
    with whole_file(path) as file, gzip.GzipFile("", "wb", _QUICKLY, file) as packed:

        def write(line: msgspec.Struct) -> None:
            packed.write(msgspec.json.encode(line) + b"\n")

        write(heading)
        yield write
        write(_End())


def check(path: Path) -> Contents:
    """Reads it all, and raises InputError unless it is whole and sound."""
    with reading(path) as (heading, lines):
        contents = Contents(heading)
        with _refusing(path):
            for line in lines:
                contents.add(line)
            if not {PLANS, ORDERS} <= contents.sequences.keys():
                raise ValueError("a log is missing")
    return contents


@contextmanager
def reading(path: Path) -> Iterator[tuple[Heading, Iterator[Line]]]:
    with _refusing(path):
        file = gzip.GzipFile(path)
    with file:
        texts = iter(partial(file.readline, LARGEST_FILE), b"")
        yield _heading(path, texts), _lines(path, texts)


def _heading(path: Path, texts: Iterator[bytes]) -> Heading:
    with _refusing(path):
        try:
            text = next(texts, b"")
            version = msgspec.json.decode(text, type=_Versioned).version
        except (gzip.BadGzipFile, msgspec.DecodeError):
            raise refusal(path, "this is not a file that `railstitch backup` wrote.") from None
        if version != VERSION:
            cause = f"this backup is of version {version}, and this release reads only {VERSION}."
            raise refusal(path, f"{cause} Restore it with the release that made it, or a later.")
        return msgspec.json.decode(text, type=Heading)


def _lines(path: Path, texts: Iterator[bytes]) -> Iterator[Line]:
    decoder = msgspec.json.Decoder(Line | _End)
    with _refusing(path):
        for text in texts:
            if not isinstance(line := decoder.decode(text), _End):
                yield line
            # Reading on to the end is also what makes gzip test its checksum.
            elif next(texts, None) is None:
                return
            else:
                raise ValueError("there is more after its end")
        raise ValueError("it has no end")


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError) as error:
        cause = f"this backup is damaged or cut short ({error}). Use another copy."
        raise refusal(path, cause) from None
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}.") from None
