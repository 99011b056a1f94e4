"""The commands that the README and the tutorial show work as shown.

Each line of a `sh` block must succeed. In a `console` block a command follows `$ `, and must print
the lines under it, in that order; `...` stands for anything. It must succeed too, unless `echo $?`
shows its exit status.
"""

import re

import pytest

from tests.manual.pages import DOCS, README, File, shown_on
from tests.manual.typist import Typist

pytestmark = pytest.mark.slow

_EXIT_STATUS = re.compile(r"\$ echo \$\?\n(\d+)\n")
_PROMPT = re.compile(r"^\$ (?!echo \$\?)", re.MULTILINE)


def follow(page, folder):
    """Returns the names of the commands that were run."""
    with Typist(folder) as typist:
        for each in shown_on(page):
            if isinstance(each, File):
                (folder / each.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / each.name).write_text(each.text)
            elif each.language == "sh":
                for line in each.text.replace("\\\n", "").splitlines():
                    expect(typist, line, "")
            elif each.language == "console":
                for exchange in _PROMPT.split(each.text)[1:]:
                    expect(typist, *exchange.split("\n", 1))
    return typist.typed


def expect(typist, line, shown):
    status, printed = typist.type(line)

    stated = _EXIT_STATUS.search(shown)
    assert status == (int(stated[1]) if stated else 0), f"{line}\n{printed}"
    rest = " ".join(printed.split())
    for piece in re.split(r"\.\.\.|\n", _EXIT_STATUS.sub("", shown)):
        if words := " ".join(piece.split()):
            assert words in rest, f"{line} does not print {words!r}:\n{printed}"
            rest = rest.partition(words)[2]


def test_the_readmes_commands_work(tmp_path):
    assert {"demo", "plan", "check"} <= set(follow(README, tmp_path))


def test_the_tutorial_goes_as_it_says(tmp_path):
    assert {"plan", "why", "check"} <= set(follow(DOCS / "tutorial.md", tmp_path))
    assert (tmp_path / "results" / "report.html").exists()
