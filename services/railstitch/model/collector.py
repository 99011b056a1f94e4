"""Keeping Python's garbage collector from holding up a run.

A large problem is very many small objects and no garbage. One look over them all stops every
thread for about as long as a request to stop may take.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MOST_FROZEN_BY_PYTHON = 1000
"""Some versions keep a few objects of their own frozen. A program that freezes has thousands."""


@contextmanager
def collector_paused() -> Iterator[None]:
    """For short work that makes many objects."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def collecting_only_new_objects() -> Iterator[None]:
    """For long work. If the program or another run has frozen objects, that is left as it is."""
    if gc.get_freeze_count() > _MOST_FROZEN_BY_PYTHON:
        yield
        return
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()
