"""One job, as a worker does it, here or on a cluster."""

import hashlib
import pickle
import socket
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Protocol

from threadpoolctl import threadpool_limits

from pipeline.errors import RunError
from pipeline.runner import Failure
from pipeline.status import cause_of

# A Dask worker may have several threads, but warnings and BLAS limits belong to the process.
_ONE_AT_A_TIME = threading.Lock()


class WorkerDied(Exception):
    """The job may well succeed on another worker."""


@dataclass(frozen=True)
class Reply:
    result: Any  # or a Failure
    warnings: tuple[str, ...] = ()


class Workers(Protocol):
    @property
    def slots(self) -> int:
        """How many jobs may be under way at once."""

    def do(self, parcel: bytes) -> Reply:
        """Wait for a worker to do a packed job. Raises WorkerDied, or RunError if none can."""

    def close(self) -> None:
        """Abandon the jobs under way, and take no more."""


def pack(work: Callable[[Any], object], job: object) -> bytes:
    return pickle.dumps((work, job))


def do_job(parcel: bytes) -> Reply:
    with _ONE_AT_A_TIME, warnings.catch_warnings(record=True) as caught:
        try:
            work, job = pickle.loads(parcel)
            with threadpool_limits(1):  # after unpickling, which loads the job's libraries
                result = work(job)
        except Exception as error:
            result = Failure(cause_of(error))
    return Reply(result, tuple(str(warning.message) for warning in caught))


def do_remote_job(parcel: bytes, digest: str) -> Reply:
    """Other code would give other numbers, and nothing in the result would show it."""
    if digest != code_digest():
        raise RunError(
            f"The Dask worker on {socket.gethostname()} has another version of twingirder. "
            "Install the same one on every machine, and restart the workers."
        )
    return do_job(parcel)


@cache
def code_digest() -> str:
    root = Path(__file__).parents[2]
    sources = [
        path.read_text(encoding="utf-8")
        for package in ("pipeline", "fem", "checks", "surrogate")
        for path in (root / package).rglob("*.py")
    ]
    return hashlib.sha256("\0".join(sorted(sources)).encode()).hexdigest()
