"""Finding out how a file's text was saved."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from railstitch.formats.archives import ZIP_MARK
from railstitch.formats.code_pages import OLD_MAC, WINDOWS, WORD, DoubtError, sure_code_page
from railstitch.formats.habits import ENCODING, Habits
from railstitch.formats.limits import LONGEST_LINE
from railstitch.formats.mistakes import refusal

Chunks = Callable[[], Iterable[bytes]]
"""Gives the file's bytes from the start, each time that it is called."""

OFFICE_MARK = b"\xd0\xcf\x11\xe0"
"""Opens an .xls workbook, and an .xlsx that has a password."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEAD = 4096
_FEWEST_ZEROS = 0.25
"""Of the high bytes of UTF-16 text. Headings, figures and delimiters all have a zero there."""
_MOST_WORDS = 5000
_SAVE_AS_UTF8 = 'Save it as UTF-8 (in a spreadsheet, "CSV UTF-8")'


def encoding_of(chunks: Chunks, path: Path, habits: Habits) -> str:
    """A codec that reads all of the file. Raises InputError unless one is sure."""
    head = next(iter(chunks()), b"")[:_HEAD]
    if head.startswith((ZIP_MARK, OFFICE_MARK)):
        raise refusal(path, f"this is a workbook or a zip archive, not text. {_SAVE_AS_UTF8}.")
    marked = _marked(head)
    codec = marked or "utf-8"
    row = _first_bad_row(chunks(), codec, path)
    if row is not None and marked is None:
        codec = habits.encoding or _code_page(chunks, head, path, habits)
        row = _first_bad_row(chunks(), codec, path)
    if row is not None:
        raise refusal(path, f"this is not {codec.upper()} text. {_SAVE_AS_UTF8}.", row)
    return codec


def _marked(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    for high_bytes, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if high_bytes.count(0) > _FEWEST_ZEROS * len(high_bytes):
            return encoding
    return None


def _first_bad_row(chunks: Iterable[bytes], codec: str, path: Path) -> int | None:
    decoder, row = codecs.getincrementaldecoder(codec)(), 1
    try:
        for chunk in chunks:
            text = decoder.decode(chunk)
            if "\0" in text:
                raise refusal(path, f"this is not a text file. {_SAVE_AS_UTF8}.")
            row += text.count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return row + error.object.count(b"\n", 0, error.start)
    return None


def _code_page(chunks: Chunks, head: bytes, path: Path, habits: Habits) -> str:
    remedy = _SAVE_AS_UTF8
    if habits.settings:
        remedy += f', or name it in {habits.settings}, as in {ENCODING} = "windows-1252"'
    rows: dict[bytes, int] = {}
    for word, row in _words(chunks()):
        rows.setdefault(word, row)
        if len(rows) > _MOST_WORDS or len(word) > _HEAD:
            raise refusal(path, f"this is not UTF-8, and its code page is unclear. {remedy}.")
    is_from_old_mac = b"\r" in head and b"\n" not in head
    try:
        return sure_code_page(rows, WINDOWS | OLD_MAC if is_from_old_mac else WINDOWS)
    except DoubtError as doubt:
        raise refusal(path, f"{doubt} {remedy}.", rows[doubt.word]) from None


def _words(chunks: Iterable[bytes]) -> Iterator[tuple[bytes, int]]:
    """Those with a byte beyond ASCII, and their rows."""
    row = 1
    for block in _whole_lines(chunks):
        for line in block.splitlines():
            if not line.isascii():
                yield from ((found[0], row) for found in WORD.finditer(line))
            row += 1


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        rest += chunk
        end = rest.rfind(b"\n") + 1 or (len(rest) if len(rest) > LONGEST_LINE else 0)
        yield rest[:end]
        rest = rest[end:]
    yield rest
