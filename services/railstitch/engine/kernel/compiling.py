"""The decorators that compile the kernel.

Kernel functions allocate nothing, so they run without numba's reference counting, which would
otherwise cost more than the work itself.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types

from railstitch.engine.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """For a function that only other kernel functions call."""
    return cast(Function, _internal(function))


def inlined(function: Function) -> Function:
    """For a small function on a hot path."""
    return cast(Function, _internal(function, forceinline=True))


def merged(function: Function) -> Function:
    """For a function that calls much of the kernel and has one caller, whose part it becomes.

    numba optimises all that a function calls anew for each function, so depth is slow to compile.
    """
    return cast(Function, _internal(function, inline="always"))


def entry_point(function: Function) -> Function:
    """For a function that Python calls. It is kept on disk, and runs without the GIL."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder())
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def _internal(function: Any, **options: Any) -> Any:
    """Compile once, for 64-bit integers, rather than again for each narrower or literal one."""
    dispatcher = numba.njit(no_cpython_wrapper=True, **_OPTIONS, **options)(function)
    template_for = dispatcher.get_call_template

    def widened(arguments: Any, keywords: Any) -> Any:
        wide = (types.int64 if isinstance(each, types.Integer) else each for each in arguments)
        return template_for(tuple(map(types.unliteral, wide)), keywords)

    dispatcher.get_call_template = widened
    return dispatcher
