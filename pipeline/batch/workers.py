"""Worker processes on this machine.

Each has a pipe of its own. In the standard library's pool one death fails every job under way,
so a job that kills its worker can't be told from its neighbours.
"""

import multiprocessing
import os
import signal
import threading
from contextlib import suppress
from multiprocessing.connection import Connection

from pipeline.allocator import keep_freed_memory
from pipeline.batch.jobs import Reply, WorkerDied, do_job
from pipeline.batch.processes import end_with
from pipeline.errors import RunError

# Forking a process that has threads, as the flow's has, can deadlock.
_SPAWN = multiprocessing.get_context("spawn")


class LocalWorkers:
    """Starts a process whenever a job finds none idle. The caller keeps to `slots`."""

    def __init__(self, count: int | None = None) -> None:
        self.slots = count or usable_cores()
        self._lock = threading.Lock()
        self._all: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._closed = False

    def do(self, parcel: bytes) -> Reply:
        worker = self._take()
        try:
            reply = worker.do(parcel)
        finally:
            self._refuse_if_closed()  # a worker that we killed has not died
        with self._lock:
            self._idle.append(worker)
        return reply

    def close(self) -> None:
        """Jobs under way are abandoned: all that they write is written atomically."""
        with self._lock:
            self._closed = True
            for worker in self._all:
                worker.process.kill()
            for worker in self._all:
                worker.process.join()

    def _refuse_if_closed(self) -> None:
        if self._closed:
            raise RunError("The run was stopped.")

    def _take(self) -> "_Worker":
        with self._lock:
            self._refuse_if_closed()
            while self._idle:
                if (worker := self._idle.pop()).process.is_alive():
                    return worker
            self._all.append(_Worker())
            return self._all[-1]


class _Worker:
    def __init__(self) -> None:
        self._pipe, far_end = _SPAWN.Pipe()
        self.process = _SPAWN.Process(target=_serve, args=(far_end, os.getpid()), daemon=True)
        self.process.start()
        far_end.close()

    def do(self, parcel: bytes) -> Reply:
        try:
            self._pipe.send_bytes(parcel)
            reply: Reply = self._pipe.recv()
        except (EOFError, OSError) as error:
            self._pipe.close()
            self.process.join(1)
            raise WorkerDied(f"exit status {self.process.exitcode}") from error
        return reply


def usable_cores() -> int:
    """Heeds the processor affinity and a container's quota."""
    from joblib import cpu_count

    return int(cpu_count())


def _serve(pipe: Connection, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with(parent)
    keep_freed_memory()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints debugging lines of its own
    with suppress(EOFError, OSError):
        while True:
            pipe.send(do_job(pipe.recv_bytes()))
