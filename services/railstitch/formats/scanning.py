"""A table that is too large to keep, read row by row as plain text."""

import io
from collections.abc import Iterator, Sequence
from functools import partial
from typing import IO

from railstitch.formats import cells
from railstitch.formats.decoding import encoding_of
from railstitch.formats.habits import Habits
from railstitch.formats.headings import Headings, why_stray
from railstitch.formats.limits import LARGEST_ARCHIVE, LONGEST_LINE
from railstitch.formats.lines import split_lines
from railstitch.formats.mistakes import Mistakes, refusal
from railstitch.formats.rows import Column, Row
from railstitch.formats.sheets import kept_as_text
from railstitch.formats.sources import Source, chunks_of, opened, path_of


def scan_table(
    source: Source, required: Sequence[str], optional: Sequence[str] = ()
) -> Iterator[tuple[int, list[str]]]:
    """Each row's number, and its cells in the columns named. Other columns are passed over.

    Raises InputError for a file that cannot be read, or that lacks a required column.
    """
    path, names, mistakes = path_of(source), (*required, *optional), Mistakes()
    known = Headings([Column(name, cells.words, required=name in required) for name in names])
    with opened(source) as stream, _as_text(stream, source) as text:
        texts = iter(partial(text.readline, LONGEST_LINE + 1), "")
        top, lines = known.take_header(split_lines(texts, path, known.likeness)[1], path)
        headings = known.read(top, Row(path, top[-1].number, mistakes), others_allowed=True)
        mistakes.raise_any()
        found, width = {each.text: each.place for each in headings}, len(top[-1].cells)
        places = [found.get(name, -1) for name in names]
        for number, values in lines:
            if len(values) > width and any(values[width:]):
                raise refusal(path, why_stray(next(filter(None, values[width:]))), number)
            # Fills a short row, and leaves a blank at the end for the columns that are absent.
            values += [""] * max(1, width + 1 - len(values))
            chosen = [values[place] for place in places]
            yield number, list(map(kept_as_text, chosen)) if '="' in "".join(chosen) else chosen


def _as_text(stream: IO[bytes], source: Source) -> io.TextIOWrapper:
    def chunks() -> Iterator[bytes]:
        stream.seek(0)
        return chunks_of(stream, path_of(source), LARGEST_ARCHIVE)

    encoding = encoding_of(chunks, path_of(source), Habits())
    stream.seek(0)
    return io.TextIOWrapper(stream, encoding)
