"""The bytes of a file, gzipped or not, or of a member of an archive."""

import gzip
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, cast
from zipfile import BadZipFile

from railstitch.formats.limits import MEGABYTE
from railstitch.formats.mistakes import refusal
from railstitch.model.errors import InputError

_GZIP_MARK = b"\x1f\x8b"


class Member(NamedTuple):
    """A file that is not on disk by itself."""

    path: Path
    """Names it in messages, as in `feed.zip/stops.txt`."""
    opener: Callable[[], IO[bytes]]


Source = Path | Member


def path_of(source: Source) -> Path:
    return source.path if isinstance(source, Member) else source


def read_bytes(source: Source, limit: int) -> bytes:
    """What is too large is refused before it is kept, unless it comes through a pipe."""
    with opened(source) as stream:
        if isinstance(source, Member) or source.is_file():
            for _ in chunks_of(stream, path_of(source), limit):
                pass
            stream.seek(0)
        return b"".join(chunks_of(stream, path_of(source), limit))


@contextmanager
def opened(source: Source) -> Iterator[IO[bytes]]:
    """A failure to read, inside the block too, becomes an InputError."""
    with refusing_unreadable(path_of(source)):
        if isinstance(source, Member):
            with source.opener() as stream:
                yield stream
            return
        with source.open("rb") as file:
            is_packed = file.peek().startswith(_GZIP_MARK)
            yield cast(IO[bytes], gzip.GzipFile(fileobj=file)) if is_packed else file


def chunks_of(stream: IO[bytes], path: Path, limit: int) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(MEGABYTE):
        size += len(chunk)
        if size > limit:
            raise too_large(path, limit)
        yield chunk


def too_large(path: Path, limit: int) -> InputError:
    cause = f"holds more than the limit of {limit // MEGABYTE:,} MB."
    return refusal(path, f"{cause} See that it is the right file, or take out what is not needed.")


@contextmanager
def refusing_unreadable(path: Path) -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, BadZipFile, EOFError, zlib.error):
        raise refusal(path, "the packed data is damaged or cut short. Copy it again.") from None
    except FileNotFoundError:
        raise refusal(path, "there is no such file.") from None
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror or error}.") from None
