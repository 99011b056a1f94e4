"""Where the compiled search is kept when the usual folder cannot be written."""

import os
import tempfile

import pytest

from railstitch.engine.cache import cache_folder

as_a_new_process_finds_it = cache_folder.__wrapped__


@pytest.fixture
def private(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("RAILSTITCH_CACHE", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path / f"railstitch-cache-{os.getuid()}"


def test_all_of_a_users_processes_share_one_temporary_folder(private):
    first, second = as_a_new_process_finds_it(), as_a_new_process_finds_it()

    assert (first, first.parent) == (second, private)


def test_one_that_others_may_write_to_is_not_used(private):
    private.mkdir()
    private.chmod(0o777)

    assert as_a_new_process_finds_it().is_dir()
    assert not any(private.iterdir())
