"""`make test-install`: the demo runs from a new, read-only environment, with a read-only home.

It needs a package registry, and compiles the search anew, so the suite leaves it out. The git URL
gives the last commit, and the wheel the files as they are.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.commands import PATIENCE
from tests.install.building import CHECKOUT, build_wheel

NOBODY = 65534
AS_A_USER = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.getuid() == 0 else {}
"""Root may write anywhere."""
PYTHON = shutil.which("python3", path=os.defpath) if AS_A_USER else sys.executable
"""Root's own may lie where nobody else can run it."""
READ_ONLY, USUAL, OPEN = 0o555, 0o755, 0o1777


@pytest.fixture(scope="module")
def machine():
    """Both ways install at one path, so that the search is compiled once."""
    with tempfile.TemporaryDirectory(prefix="railstitch-trial-") as name:
        root = Path(name)
        root.chmod(USUAL)
        for folder, mode in {"home": READ_ONLY, "tmp": OPEN, "work": OPEN}.items():
            (root / folder).mkdir()
            (root / folder).chmod(mode)
        yield root


@pytest.fixture(params=["wheel", "git"])
def way(request, machine, tmp_path):
    source = build_wheel(tmp_path) if request.param == "wheel" else f"git+{CHECKOUT.as_uri()}"
    environment = machine / "environment"
    uv("venv", "--clear", "--python", PYTHON, environment)
    uv("pip", "install", "--python", environment, source)
    set_folder_modes(environment, READ_ONLY)
    yield request.param
    set_folder_modes(environment, USUAL)


def uv(*arguments):
    subprocess.run([sys.executable, "-m", "uv", "-q", *arguments], check=True, timeout=PATIENCE)


def set_folder_modes(root, mode):
    for folder, _, _ in os.walk(root):
        Path(folder).chmod(mode)


def installed(machine, *arguments):
    """Nothing of the environment is on the PATH, as after `pipx install`."""
    return subprocess.run(
        [machine / "environment" / "bin" / "railstitch", *arguments],
        cwd=machine / "work",
        env={"PATH": os.defpath, "HOME": machine / "home", "TMPDIR": machine / "tmp"},
        capture_output=True,
        text=True,
        timeout=2 * PATIENCE,
        **AS_A_USER,
    )


def test_the_demo_runs(machine, way):
    demo = installed(machine, "demo", "--out", way)

    print(demo.stdout[:1000])
    assert (demo.returncode, demo.stderr) == (0, "")
    assert json.loads((machine / "work" / way / "summary.json").read_text())["areas"] == 5
    assert installed(machine, "check", f"{way}/corridor", f"{way}/plan.json").returncode == 0
    assert len(list((machine / "tmp").iterdir())) == 1, "all processes share one compiled search"
