"""Running the railstitch command as a user would."""

import os
import subprocess
import sys
import time

COMMAND = (sys.executable, "-m", "railstitch")
PATIENCE = 600
"""Seconds. Only a hang takes this long, even if the search must be compiled first."""


def railstitch(*arguments, **settings):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **settings)


def with_temporary_folder(folder):
    """An environment in which temporary files go to this folder."""
    folder.mkdir(exist_ok=True)
    return os.environ | {"TMPDIR": str(folder)}


def processes_naming(path):
    """The command lines of the running processes that have the path among their arguments."""
    listing = subprocess.run(["ps", "-axww", "-o", "args="], capture_output=True, text=True)
    return [line for line in listing.stdout.splitlines() if str(path) in line]


def wait_until(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
