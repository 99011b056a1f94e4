"""Reading the manual's pages."""

import csv
import io
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt

CHECKOUT = Path(__file__).resolve().parents[2]
README, DOCS = CHECKOUT / "README.md", CHECKOUT / "docs"
PAGES = [README, *sorted(DOCS.glob("*.md"))]

_FILE_NAME = re.compile(r"`([\w/.-]+\.(?:csv|toml))`")


class File(NamedTuple):
    """A table or a block of text under a line that holds only a file's name."""

    name: str
    text: str


class Block(NamedTuple):
    language: str
    text: str


@cache
def tokens_of(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def links_in(tokens):
    inline = (child for token in tokens for child in token.children or ())
    return [link for each in inline if (link := each.attrGet("href") or each.attrGet("src"))]


def anchors_of(page):
    """As GitHub names them. A repeated heading gets a number."""
    tokens, anchors = tokens_of(page), set()
    for at, token in enumerate(tokens):
        if token.type == "heading_open":
            words = "".join(child.content for child in tokens[at + 1].children)
            anchor = name = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")
            repeats = 0
            while anchor in anchors:
                repeats += 1
                anchor = f"{name}-{repeats}"
            anchors.add(anchor)
    return anchors


def tables_in(tokens):
    """The tokens of each table, by the position of its first."""
    edges = [at for at, token in enumerate(tokens) if token.type in ("table_open", "table_close")]
    return {first: tokens[first:last] for first, last in zip(edges[::2], edges[1::2], strict=True)}


def shown_on(page):
    """Its files and its other blocks of code, in order."""
    tokens = tokens_of(page)
    tables = tables_in(tokens)
    for at, token in enumerate(tokens):
        named = _FILE_NAME.fullmatch(tokens[at - 2].content)
        if named and at in tables:
            yield File(named[1], _as_csv(tables[at]))
        elif token.type == "fence":
            yield File(named[1], token.content) if named else Block(token.info, token.content)


def _as_csv(table):
    rows = []
    for token in table:
        if token.type == "tr_open":
            rows.append([])
        elif token.type == "inline":
            rows[-1].append(token.content)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
