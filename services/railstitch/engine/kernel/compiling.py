"""The decorators that compile the kernel.

Kernel functions allocate nothing, so they run without numba's reference counting, which would
otherwise cost more than the work itself.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

from railstitch.engine.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy"}

wide = cast(Callable[[int], int], np.int64)
"""Widens an index, so that a large function is compiled for one kind of integer only."""


def compiled(function: Function) -> Function:
    """For a function that only other kernel functions call."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """For a small function on a hot path."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """For a function that Python calls. It is kept on disk, and runs without the GIL."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder())
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual
    return cast(Function, dispatcher)
