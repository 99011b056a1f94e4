"""Building the package as a release would."""

import subprocess
import sys
from pathlib import Path

from tests.commands import PATIENCE

CHECKOUT = Path(__file__).resolve().parents[2]


def build_wheel(folder):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=CHECKOUT, check=True, timeout=PATIENCE)
    (wheel,) = folder.glob("*.whl")
    return wheel
