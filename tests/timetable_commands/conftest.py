import json
from typing import NamedTuple

import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from tests.commands import PATIENCE
from tests.timetable_commands.shuttle import shuttle

_SEARCHING = ("build", "order", "rakes", "platforms")


class Answer(NamedTuple):
    status: int
    said: str
    complained: str

    @property
    def json(self):
        return json.loads(self.said)


@pytest.fixture(scope="session")
def timetable():
    """Runs `railstitch timetable` in this process, with time enough on the slowest machine."""

    def run(command, *arguments):
        limit = ("--time-limit", PATIENCE) if command in _SEARCHING else ()
        line = ["timetable", command, *map(str, (*limit, *arguments))]
        result = CliRunner().invoke(app, line, catch_exceptions=False)
        return Answer(result.exit_code, result.stdout, result.stderr)

    return run


@pytest.fixture(scope="session")
def built(timetable, tmp_path_factory):
    """The shuttle with its times and platforms. No test changes it."""
    folder = tmp_path_factory.mktemp("shuttle")
    assert timetable("build", shuttle(folder / "wishes"), "--out", folder / "built").status == 0
    return folder / "built"
