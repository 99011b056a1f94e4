"""How the command behaves in a shell: starting, completion, pipes and colour."""

import os
import pty
import re
import shlex
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from tests.cli.surface import commands, flags_of
from tests.commands import COMMAND, PATIENCE

RELEASED = Path(__file__).parents[1] / "released"
HEAVY = {"asyncio", "grpc", "nats", "numba", "numpy", "ortools", "rich"}
COLOUR = re.compile(r"\x1b\[(\d+;)*(3\d|4\d|9[0-7]|10[0-7])(;\d+)*m")
SHOWING = """
from railstitch.cli.progress import showing_progress
from railstitch.model.outcome import Phase, Progress
from railstitch.cli import main
with showing_progress(10) as report:
    report(Progress(phase=Phase.IMPROVING, seconds=1, round=1, cost=5))
main()
"""
PROGRESS_AND_TABLES = (sys.executable, "-c", SHOWING, "briefing", RELEASED / "results1")


@pytest.fixture(autouse=True)
def usual_terminal(monkeypatch):
    for name in ("FORCE_COLOR", "NO_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    monkeypatch.setenv("TERM", "xterm-256color")


def loaded_by(*arguments):
    script = (
        "import atexit, sys; from railstitch.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", script, *arguments]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split())


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_load_no_command(flag):
    loaded = loaded_by(flag)

    own = {each for each in loaded if each.startswith("railstitch.")}
    assert own == {"railstitch.cli", "railstitch.cli.app", "railstitch.cli.listing"}
    assert not loaded & HEAVY


def test_a_commands_help_loads_nothing_heavy_and_no_other_command():
    loaded = loaded_by("plan", "--help")

    assert "railstitch.cli.commands" in loaded
    assert not loaded & {*HEAVY, "railstitch.cli.serve"}


def test_help_lists_each_command_on_one_whole_line():
    lines = CliRunner().invoke(app, ["--help"]).stdout.partition("Commands:\n")[2].splitlines()

    assert [line.split()[0] for line in lines] == [w[1] for w in commands() if len(w) == 2]


def test_a_mistyped_command_gets_a_suggestion():
    result = CliRunner().invoke(app, ["breifing"])

    assert result.exit_code == 2
    assert "Did you mean 'briefing'?" in result.stderr


def test_bash_completes_commands_flags_and_choices(tmp_path):
    (tmp_path / "railstitch").write_text(f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n')
    (tmp_path / "railstitch").chmod(0o755)
    script = """
        eval "$(railstitch --show-completion)"
        tab() {
            COMP_WORDS=(railstitch "$@"); COMP_CWORD=$#
            $(complete -p railstitch | awk '{print $(NF - 1)}') railstitch; echo "${COMPREPLY[@]}"
        }
        tab ch; tab desk ev; tab plan --time-l; tab plan --method c
    """
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"

    printed = subprocess.check_output(
        ["bash", "-c", script], env=os.environ | {"PATH": path}, text=True, timeout=PATIENCE
    )

    assert printed.splitlines() == ["check chief", "events", "--time-limit", "classic central"]


@pytest.mark.parametrize("shell", ["zsh", "fish"])
def test_zsh_and_fish_are_offered_the_flags_of_a_command(shell):
    asking = {
        "_RAILSTITCH_COMPLETE": f"complete_{shell}",
        "_TYPER_COMPLETE_ARGS": "railstitch chief watch --af",
        "_TYPER_COMPLETE_FISH_ACTION": "get-args",
    }

    assert "--after" in CliRunner().invoke(app, env=asking, prog_name="railstitch").stdout


def test_every_command_that_prints_tables_has_json():
    leaves = {w: each for w, each in commands().items() if not hasattr(each, "commands")}

    without = {" ".join(w[1:]) for w, each in leaves.items() if "--json" not in flags_of(each)}

    writers = {"convert", "generate", "compose", "backup", "restore"}
    writers |= {"timetable example", "timetable convert"}
    assert {name for name in without if not name.startswith("serve")} == writers


def on_a_terminal(command, **environment):
    ours, theirs = pty.openpty()
    shown = b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=os.environ | environment):
        os.close(theirs)
        with suppress(OSError):  # Linux ends a terminal's output with an error.
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    return shown.decode()


def test_a_pipe_gets_no_styles_and_no_moving_line():
    printed = subprocess.check_output(PROGRESS_AND_TABLES, timeout=PATIENCE).decode()

    assert "improving" in printed
    assert "Delay by area" in printed
    assert not {"\x1b", "\r"} & set(printed)


def test_a_terminal_gets_bold_titles_but_no_colour_under_no_color():
    shown = on_a_terminal(PROGRESS_AND_TABLES, NO_COLOR="1")

    assert "\x1b[1mDelay by area" in shown
    assert not COLOUR.search(shown)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


CHECK = ("check", RELEASED / "format1" / "corridor", RELEASED / "format1" / "plan.json")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["--help"], 1), (["--version"], 1), (CHECK, 0), ([*CHECK, "--json"], 0)],
)
def test_a_closed_pipe_gives_no_traceback(closed_pipe, arguments, status):
    result = subprocess.run([*COMMAND, *arguments], stdout=closed_pipe, stderr=subprocess.PIPE)

    assert (result.returncode, result.stderr) == (status, b"")


def test_bad_input_keeps_its_exit_status_when_nobody_reads_the_message(closed_pipe, tmp_path):
    command = [*COMMAND, "why", tmp_path, "Z1"]

    assert subprocess.run(command, stdout=closed_pipe, stderr=closed_pipe).returncode == 2
