"""Two settings of memory management that save time."""

import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # glibc's numbers for these settings


def keep_freed_memory() -> None:
    """For twingirder's own processes only: it changes the allocator for good.

    glibc otherwise hands each large array back to the system, and faulting its pages in again takes
    up to a fifth of an analysis on a virtual machine. The peak of memory stays much the same.
    """
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_MMAP_MAX, 0)
        mallopt(_TRIM_THRESHOLD, 2**30)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Imports and figures make many objects and little garbage; scanning them adds a third."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()  # together, these file the new objects as old without a scan
        if collecting:
            gc.enable()
