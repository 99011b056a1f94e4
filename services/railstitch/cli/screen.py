"""Words on the screen. Users' text is shown as it is, never as markup or control codes."""

import os
import re
import sys

from rich.console import Console
from rich.text import Text

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class _Screen(Console):
    def on_broken_pipe(self) -> None:
        """A reader such as `head` has seen enough. The plan must still be written."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


screen = _Screen(markup=False, highlight=False, emoji=False)
_errors = Console(stderr=True, markup=False, highlight=False, emoji=False)


def plain(words: object, style: str = "") -> Text:
    """Control characters, and those that the terminal lacks, are spelt out as in `\\x1b`."""
    text = _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), str(words))
    encoding = screen.encoding
    return Text(text.encode(encoding, "backslashreplace").decode(encoding), style)


def say(*lines: object, style: str = "") -> None:
    for line in lines:
        screen.print(plain(line, style), soft_wrap=True)


def complain(*lines: object) -> None:
    for line in lines:
        _errors.print(plain(line), soft_wrap=True)


def counted(count: int, thing: str, things: str = "") -> str:
    return f"{count:,} {thing if count == 1 else things or thing + 's'}"


def cost_text(cost: float) -> str:
    return f"{cost:,.2f}".removesuffix(".00")
