"""Exit statuses, and how an error becomes a status and a message."""

import os
import traceback
from enum import IntEnum

from pipeline.errors import InputError, RunError


class Status(IntEnum):
    """A later one is worse."""

    FEASIBLE = 0
    INFEASIBLE = 1
    BAD_INPUT = 2
    FAILED = 3


def status_of(error: BaseException) -> Status:
    return Status.BAD_INPUT if isinstance(error, InputError) else Status.FAILED


def cause_of(error: BaseException) -> str:
    """Our own errors are written for users. Any other is cut to one line, unless debugging."""
    if isinstance(error, InputError | RunError):
        return str(error)
    if os.environ.get("TWINGIRDER_DEBUG"):
        return "".join(traceback.format_exception(error))
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, MemoryError):
        return "The machine ran out of memory. Use fewer workers, or a coarser mesh."
    return f"{type(error).__name__}: {' '.join(str(error).split())[:500]}".removesuffix(": ")
