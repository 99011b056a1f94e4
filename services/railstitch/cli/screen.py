"""Words on the screen. Users' text is shown as it is, never as markup or control codes."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

JSON_FORMAT = 1
"""Of what --json prints, where that is not a file's content or a protobuf message."""

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class _Screen(Console):
    is_for_json = False

    def on_broken_pipe(self) -> None:
        """A reader such as `head` has seen enough. The plan must still be written."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


screen = _Screen(markup=False, highlight=False, emoji=False)
_errors = _Screen(stderr=True, markup=False, highlight=False, emoji=False)


def plain(words: object, style: str = "") -> Text:
    """Control characters, and those that the terminal lacks, are spelt out as in `\\x1b`."""
    text = _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), str(words))
    encoding = screen.encoding
    return Text(text.encode(encoding, "backslashreplace").decode(encoding), style)


def say(*lines: object, style: str = "") -> None:
    console = _errors if screen.is_for_json else screen
    for line in lines:
        console.print(plain(line, style), soft_wrap=True)


def complain(*lines: object) -> None:
    for line in lines:
        _errors.print(plain(line), soft_wrap=True)


def print_json(document: Mapping[str, object]) -> None:
    """One line of ASCII. A document that has a `format` of its own keeps it."""
    screen.out(json.dumps({"format": JSON_FORMAT, **document}, default=float))


@contextmanager
def json_only(wanted: bool) -> Iterator[None]:
    """Meanwhile what is said goes to standard error, and leaves standard output to the JSON."""
    screen.is_for_json = wanted
    try:
        yield
    finally:
        screen.is_for_json = False
