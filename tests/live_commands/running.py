"""`railstitch up` as a process, and the other commands in the test's own."""

import json
import shlex
import subprocess
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from io import StringIO
from types import SimpleNamespace

import pytest

from railstitch.cli.app import app
from tests.commands import COMMAND, PATIENCE


@contextmanager
def up(folder, data, *flags):
    """Gives the process once it is ready, with what it has `said` until then."""
    command = [*COMMAND, "up", folder, "--data", data, "--refine", "0", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, process_group=0, **pipes) as process:
        try:
            process.said = read_until(process, "Ctrl-C")
            yield process
        finally:
            process.terminate()
            process.wait(PATIENCE)


def read_until(process, words):
    said = ""
    while words not in said:
        line = process.stdout.readline()
        assert line, said
        said += line
    return said


def run(line, status=0):
    """A command line, which must end with that status."""
    out, errors = StringIO(), StringIO()
    with redirect_stdout(out), redirect_stderr(errors), pytest.raises(SystemExit) as ended:
        app(shlex.split(line), prog_name="railstitch")
    assert ended.value.code == status, out.getvalue() + errors.getvalue()
    printed = out.getvalue()
    return SimpleNamespace(
        out=printed,
        errors=errors.getvalue(),
        rows=[" ".join(each.split()) for each in printed.splitlines()],
        json=[json.loads(each) for each in printed.splitlines()] if "--json" in line else None,
    )
