"""Types the manual's commands as its reader would, but does not wait as long."""

import shlex
import signal
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

from tests.cli.surface import commands, flags_of
from tests.commands import COMMAND, PATIENCE, wait_until

_NAMES = ("railstitch", ".venv/bin/railstitch")
_SAME_AS = {"make demo": "railstitch demo"}
_TESTED_ELSEWHERE = ("make test", "make lint", "docker compose", "pip install", "uv tool install")
_TIME_LIMITS = ("4", "60")
"""The second is for a machine so busy that the first gives no plan."""
_READY_WHEN_IT_SAYS = {"up": "Ctrl-C", "watch": "\n"}
"""The commands that run until they are stopped."""
_NO_PLAN, _INTERRUPTED = 1, 130


class Typist(ExitStack):
    """Leaving it presses Ctrl-C for whatever still runs, the last first."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        self.typed = []

    def type(self, line):
        """The exit status, and all that the command printed."""
        line = shlex.join(shlex.split(line, comments=True))
        if not line or line.startswith(_TESTED_ELSEWHERE):
            return 0, ""
        name, *arguments = shlex.split(_SAME_AS.get(line, line))
        assert name in _NAMES, f"this test must be taught what to do with: {line}"
        words = max(
            (each for each in commands() if each[1:] == tuple(arguments[: len(each) - 1])), key=len
        )
        self.typed.append(" ".join(words[1:]))
        flags = flags_of(commands()[words])
        if words[-1] in _READY_WHEN_IT_SAYS:
            any_port = ["--port", "0"] if "--port" in flags else []
            return 0, self._start([*arguments, *any_port], _READY_WHEN_IT_SAYS[words[-1]])
        return self._hurried(arguments) if "--time-limit" in flags else self._run(arguments)

    def _hurried(self, arguments):
        for limit in _TIME_LIMITS:
            status, printed = self._run([*arguments, "--time-limit", limit])
            if status != _NO_PLAN:
                break
        return status, printed

    def _run(self, arguments):
        process, printed = self._open(arguments)
        return process.wait(PATIENCE), printed()

    def _start(self, arguments, sign):
        process, printed = self._open(arguments)
        wait_until(lambda: sign in printed() or process.poll() is not None)
        self.callback(_interrupt, process, printed)
        return printed()

    def _open(self, arguments):
        screen = self.enter_context(tempfile.NamedTemporaryFile())  # noqa: SIM115
        process = subprocess.Popen(
            [*COMMAND, *arguments], cwd=self.folder, stdout=screen, stderr=screen
        )
        self.callback(process.kill)
        return process, Path(screen.name).read_text


def _interrupt(process, printed):
    assert process.poll() is None, f"it ended by itself:\n{printed()}"
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) in (0, _INTERRUPTED), printed()
