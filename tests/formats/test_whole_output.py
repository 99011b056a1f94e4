"""A set of results is replaced whole or not at all."""

import errno
import shutil

import pytest

from railstitch.formats.files import replacing, whole_folder, write_whole

NAMES = ("more/table.csv", "plan.json", "summary.json")


def contents(folder):
    names = (*NAMES, "mine.txt")
    return {name: (folder / name).read_text() for name in names if (folder / name).is_file()}


def write(folder, text, names=NAMES):
    with replacing(folder, NAMES) as draft:
        for name in names:
            write_whole(draft / name, text)


def fail_at(number, monkeypatch, watch=lambda: None):
    move, moves = shutil.move, []

    def failing(source, target):
        moves.append(source)
        if len(moves) == number:
            raise OSError(errno.ENOSPC, "No space left on device")
        move(source, target)
        watch()

    monkeypatch.setattr(shutil, "move", failing)


def test_old_results_go_even_without_a_successor_and_other_files_stay(tmp_path):
    write(tmp_path, "old")
    (tmp_path / "mine.txt").write_text("mine")

    write(tmp_path, "new", ["summary.json"])

    assert contents(tmp_path) == {"summary.json": "new", "mine.txt": "mine"}
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("failing_move", range(1, 7))
def test_old_and_new_never_mix_and_a_failure_leaves_the_old(tmp_path, monkeypatch, failing_move):
    write(tmp_path, "old")
    seen = []
    fail_at(failing_move, monkeypatch, lambda: seen.append(contents(tmp_path)))

    with pytest.raises(OSError, match="No space"):
        write(tmp_path, "new")

    assert contents(tmp_path) == dict.fromkeys(NAMES, "old")
    assert all(len(set(state.values())) <= 1 for state in seen)
    assert all(len(state) == len(NAMES) for state in seen if "summary.json" in state)


def test_a_folder_under_a_results_name_is_never_removed(tmp_path):
    write_whole(tmp_path / "plan.json" / "mine.txt", "mine")

    with pytest.raises(IsADirectoryError):
        write(tmp_path, "new")

    assert (tmp_path / "plan.json" / "mine.txt").read_text() == "mine"


def test_an_empty_folder_stays_empty_if_it_cannot_be_filled(tmp_path, monkeypatch):
    def fill():
        with whole_folder(tmp_path) as draft:
            for name in NAMES:
                write_whole(draft / name, "new")

    fail_at(2, monkeypatch)

    with pytest.raises(OSError, match="No space"):
        fill()

    assert not list(tmp_path.iterdir())
