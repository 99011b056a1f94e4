"""The wheel holds all of the package. `make test-install` installs it for real."""

import json
import os
import subprocess
import sys
import sysconfig
import zipfile
from importlib.metadata import Distribution

import pytest

from tests.commands import PATIENCE
from tests.install.building import CHECKOUT, build_wheel

SAMPLE = CHECKOUT / "tests" / "released" / "format1"


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    with zipfile.ZipFile(build_wheel(tmp_path_factory.mktemp("wheel"))) as wheel:
        wheel.extractall(folder)
    return folder


def files_in(package):
    paths = (each.relative_to(package) for each in package.rglob("*") if each.is_file())
    return {each.as_posix() for each in paths if "__pycache__" not in each.parts}


def command_from(unpacked, *arguments):
    """With -S the checkout, which a .pth file names, is out of sight."""
    (script,) = Distribution.at(next(unpacked.glob("*.dist-info"))).entry_points
    assert (script.group, script.name) == ("console_scripts", "railstitch")
    launcher = f"import {script.module} as cli; cli.{script.attr}()"
    places = os.pathsep.join([str(unpacked), *map(sysconfig.get_path, ("purelib", "platlib"))])
    return subprocess.check_output(
        [sys.executable, "-S", "-c", launcher, *arguments],
        cwd=unpacked,
        env=os.environ | {"PYTHONPATH": places},
        timeout=PATIENCE,
    )


def test_it_has_every_file_of_the_package(unpacked):
    packed = files_in(unpacked / "railstitch")

    assert packed == files_in(CHECKOUT / "services" / "railstitch")
    assert packed >= {
        "py.typed",
        "v1/chief_pb2.pyi",
        "examples/demo/T1/tracks.csv",
        "console/static/live/editor.js",
    }


def test_its_command_runs_without_the_checkout(unpacked):
    printed = command_from(unpacked, "check", SAMPLE / "corridor", SAMPLE / "plan.json", "--json")

    assert json.loads(printed)["passes"]
