"""Keeping a long-running service's memory flat."""

import ctypes
import platform

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
"""The numbers of mallopt's settings."""
_LARGE = 1 << 20
_MOST_KEPT_FREE = 8 << 20


def give_back_large_blocks() -> None:
    """The search's tables are large, made for each run, and mostly never touched.

    Once one has been freed, glibc takes the next from its heap, writes zeros all over it, and
    keeps it. With a fixed threshold each is mapped by itself, and only its used pages count.
    """
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_MMAP_THRESHOLD, _LARGE)
        mallopt(_TRIM_THRESHOLD, _MOST_KEPT_FREE)
