"""`railstitch compose`. tests/compose runs what it writes."""

import re
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from railstitch.cli.compose.spelling import text
from railstitch.cli.compose.stack import area_service
from tests.deploy.corridors import write_awkward_corridor
from tests.formats.saving import as_workbook

CHECKOUT = Path(__file__).resolve().parents[2]
DEMO = "services/railstitch/examples/demo"


def compose(*arguments):
    return CliRunner().invoke(app, ["compose", *map(str, arguments)])


@pytest.fixture(scope="module")
def corridor(tmp_path_factory):
    return write_awkward_corridor(tmp_path_factory.mktemp("corridor"))


@pytest.mark.parametrize(
    ("file", "nodes"), [("docker-compose.yml", 1), ("deploy/three-nodes/docker-compose.yml", 3)]
)
def test_the_committed_files_are_what_the_command_writes(tmp_path, file, nodes):
    shutil.copytree(CHECKOUT / DEMO, tmp_path / DEMO)
    (tmp_path / "deploy").mkdir()
    (tmp_path / "deploy/Dockerfile").touch()

    flags = ("--clock", "reports", "--build", tmp_path, "--nats-nodes", nodes)
    result = compose(tmp_path / DEMO, "--out", tmp_path / file, *flags)

    assert result.exit_code == 0, result.output
    assert (tmp_path / file).read_text() == (CHECKOUT / file).read_text(), "Run: make compose-files"


def test_any_area_ids_give_host_names_that_differ():
    areas = ["T1", "west-1", "west_1", "west 1", "west--1", "Ost", "Öst", "東", "西", "K", "\u212a"]
    areas += ["x" * 59 + "a", "x" * 59 + "b"]

    names = [area_service(area) for area in areas]

    assert names[:2] == ["area-t1", "area-west-1"]
    assert len(set(names)) == len(areas)
    assert all(re.fullmatch("[a-z][a-z0-9-]{0,61}[a-z0-9]", name) for name in names)


def test_text_is_neither_yaml_nor_a_variable():
    assert text('a"\\\n$HOME: #ü🚂') == r'"a\u0022\u005c\u000a$$HOME: #\u00fc\U0001f682"'


def test_a_named_image_is_pulled_and_never_built(corridor, tmp_path):
    out = tmp_path / "compose.yml"

    result = compose(corridor, "--out", out, "--image", "railway/railstitch:2", "--port", 9000)

    assert 'image: "railway/railstitch:2"' in out.read_text()
    assert not re.search("build:|pull_policy", out.read_text())
    assert re.findall(r'ports: \["(.*):7400"', out.read_text()) == [
        f"127.0.0.1:{port}" for port in (9001, 9002, 9003, 9000, 9004)
    ]
    assert "give --clock reports" in result.output


def test_it_writes_over_its_own_file_and_no_other(corridor, tmp_path):
    ours, theirs = tmp_path / "ours.yml", tmp_path / "theirs.yml"
    theirs.write_text("services: {}\n")
    compose(corridor, "--out", ours)

    again = compose(corridor, "--out", ours, "--nats-nodes", 3)
    refused = compose(corridor, "--out", theirs)

    assert (again.exit_code, refused.exit_code) == (0, 2)
    assert "standby:" in ours.read_text()
    assert theirs.read_text() == "services: {}\n"


@pytest.mark.parametrize(
    ("flags", "remedy"),
    [
        (("--nats-nodes", 2), "give 1 or 3"),
        (("--port", 65533), "Give a lower first one"),
        (("--build", "nowhere"), "Give a checkout of Railstitch"),
        (("--out", "."), "Name a file"),
    ],
)
def test_a_bad_flag_is_refused_with_its_remedy(corridor, tmp_path, flags, remedy):
    result = compose(corridor, "--out", tmp_path / "compose.yml", *flags)

    assert result.exit_code == 2
    assert remedy in result.output
    assert not (tmp_path / "compose.yml").exists()


def test_the_orchestrator_gets_a_workbook_that_stands_for_a_table(tmp_path):
    folder = shutil.copytree(CHECKOUT / DEMO, tmp_path / "corridor")
    as_workbook(folder / "classes.csv")

    result = compose(folder, "--out", tmp_path / "docker-compose.yml")

    assert result.exit_code == 0, result.output
    assert "classes.xlsx" in (tmp_path / "docker-compose.yml").read_text()
