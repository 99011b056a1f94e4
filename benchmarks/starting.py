"""How soon the command answers when it has nothing to plan."""

import argparse
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence

from benchmarks.command import count, run

_ASKED = ("--version", "--help", "plan --help", "desk --help", "timetable --help")


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.starting", description=__doc__)
    parser.add_argument("--runs", type=count, default=11, metavar="N", help="of each (default 11)")
    runs = parser.parse_args(argv).runs
    print("| `railstitch` | median s | median CPU s |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        # An installed package has its bytecode, which the first run leaves in this folder.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        for asked in _ASKED:
            _, *times = (_timed(asked, environment) for _ in range(runs + 1))
            wall, cpu = map(statistics.median, zip(*times, strict=True))
            print(f"| `{asked}` | {wall:.2f} | {cpu:.2f} |")
    return 0


def _timed(asked: str, environment: Mapping[str, str]) -> tuple[float, float]:
    command = [sys.executable, "-m", "railstitch", *asked.split()]
    began, used = time.monotonic(), _cpu_seconds()
    subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
    return time.monotonic() - began, _cpu_seconds() - used


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


if __name__ == "__main__":
    run(main)
