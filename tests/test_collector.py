"""A run leaves the garbage collector as the caller's program had it."""

import gc
import weakref

import pytest

from railstitch.model.collector import collecting_only_new_objects, collector_paused


@pytest.fixture(autouse=True)
def nothing_frozen():
    """A service that an earlier test ran in this process has frozen what it loaded."""
    gc.unfreeze()


class Loop:
    def __init__(self):
        self.itself = self


def test_old_garbage_waits_for_the_end_of_a_run_and_new_does_not():
    held = Loop()
    old = weakref.ref(held)
    with collecting_only_new_objects():
        del held
        new = weakref.ref(Loop())
        gc.collect()
        assert old() is not None
        assert new() is None
    gc.collect()

    assert old() is None


def test_what_the_program_has_frozen_stays_frozen():
    held = Loop()
    frozen = weakref.ref(held)
    gc.freeze()
    try:
        with collecting_only_new_objects():
            del held
        gc.collect()
        assert frozen() is not None
    finally:
        gc.unfreeze()


def test_an_inner_pause_does_not_end_the_outer():
    with collector_paused():
        with collector_paused():
            pass
        assert not gc.isenabled()
    assert gc.isenabled()
