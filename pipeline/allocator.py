"""Keeps freed memory in this process, for the next factorization to use.

glibc otherwise hands each large array back to the system, and faulting its pages in again takes
up to a fifth of an analysis on a virtual machine. The peak of memory stays much the same.
"""

import ctypes
import sys

_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # glibc's numbers for these settings


def keep_freed_memory() -> None:
    """For twingirder's own processes only: it changes the allocator for good."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_MMAP_MAX, 0)
        mallopt(_TRIM_THRESHOLD, 2**30)
