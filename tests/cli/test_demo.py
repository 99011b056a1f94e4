"""`railstitch demo`, from end to end, and its care for the user's edits."""

import json

import pytest

from railstitch.cli import demo
from railstitch.model.errors import InputError
from tests.commands import processes_naming, railstitch, with_temporary_folder


def test_the_demo_prints_matched_line_ups_writes_its_files_and_leaves_nothing(tmp_path):
    out, temporary = tmp_path / "out" / "demo", tmp_path / "temporary"

    run = railstitch("demo", "--time-limit", 5, cwd=tmp_path, env=with_temporary_folder(temporary))

    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.count("Line-up at") == 4
    assert "Delay by class" in run.stdout
    assert "cut: train" in run.stdout
    assert "\x1b" not in run.stdout
    summary = json.loads((out / "summary.json").read_text())
    assert (summary["method"], summary["areas"]) == ("negotiate", 5)
    assert summary["cuts"] > 0
    assert "<html" in (out / "report.html").read_text()
    assert railstitch("check", out / "corridor", out / "plan.json").returncode == 0
    assert not processes_naming(tmp_path)
    assert not any(temporary.iterdir())


def test_an_untouched_copy_is_used_again(tmp_path):
    assert demo.copy_demo(tmp_path) == demo.copy_demo(tmp_path) == tmp_path / "corridor"


def test_an_edited_copy_is_never_replaced(tmp_path):
    settings = demo.copy_demo(tmp_path) / "corridor.toml"
    settings.write_text("mine")

    with pytest.raises(InputError, match="left as it is"):
        demo.copy_demo(tmp_path)

    assert settings.read_text() == "mine"


def test_an_earlier_releases_untouched_copy_is_brought_up_to_date(tmp_path, monkeypatch):
    (tmp_path / "earlier").mkdir()
    (tmp_path / "earlier" / "old.csv").write_text("old")
    with monkeypatch.context() as earlier:
        earlier.setattr(demo, "DEMO", tmp_path / "earlier")
        demo.copy_demo(tmp_path)

    copy = demo.copy_demo(tmp_path)

    assert (copy / "corridor.toml").exists()
    assert not (copy / "old.csv").exists()
