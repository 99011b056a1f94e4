"""However `plan` is stopped, it leaves no process and no temporary folder."""

import os
import signal
import subprocess

import pytest

from railstitch.formats.corridor import write_corridor
from railstitch.synthetic.corridor import generate
from tests.commands import COMMAND, PATIENCE, processes_naming, wait_until, with_temporary_folder

pytestmark = pytest.mark.slow

NAMING_THE_FOLDER = 6
"""The command itself, NATS, three areas and the orchestrator."""


@pytest.fixture
def planning(tmp_path):
    """A run that would go on for a long time, in a process group of its own as in a shell."""
    write_corridor(generate(seed=1, territories=2, trains=16), tmp_path / "corridor")
    flags = ["--out", tmp_path / "out", "--time-limit", str(PATIENCE)]
    with subprocess.Popen(
        [*COMMAND, "plan", tmp_path / "corridor", *flags],
        env=with_temporary_folder(tmp_path / "temporary"),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
    ) as process:
        yield process
        process.kill()


def while_starting(process, folder):
    wait_until(lambda: process.poll() or len(processes_naming(folder)) > 1)


def while_planning(process, folder):
    next(line for line in process.stdout if "cost" in line)
    assert len(processes_naming(folder)) == NAMING_THE_FOLDER


def nothing_is_left(folder):
    return not processes_naming(folder) and not any((folder / "temporary").iterdir())


@pytest.mark.parametrize(
    ("moment", "number"),
    [
        (while_starting, signal.SIGINT),
        (while_planning, signal.SIGINT),
        (while_starting, signal.SIGTERM),
    ],
)
def test_ctrl_c_or_sigterm_ends_everything_quietly(planning, tmp_path, moment, number):
    moment(planning, tmp_path)

    os.killpg(planning.pid, number)

    _, errors = planning.communicate(timeout=PATIENCE)
    assert (planning.returncode, errors) == (128 + number, "")
    assert nothing_is_left(tmp_path)
    assert not any((tmp_path / "out").iterdir())


@pytest.mark.parametrize("moment", [while_starting, while_planning])
def test_everything_ends_after_sigkill(planning, tmp_path, moment):
    moment(planning, tmp_path)

    os.killpg(planning.pid, signal.SIGKILL)

    assert planning.wait() == -signal.SIGKILL
    wait_until(lambda: nothing_is_left(tmp_path), seconds=30)
