"""Child processes that never outlive the command, however it ends."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import psutil

_COMMAND = "TWINGIRDER_COMMAND_PID"
_GRACE_SECONDS = 3.0  # to end tidily, before being killed
_POLL_SECONDS = 0.25


@contextmanager
def child(
    module: str, *arguments: str, environment: Mapping[str, str], folder: Path
) -> Iterator["subprocess.Popen[bytes]"]:
    """Run a module that calls `become_child`. It and its descendants end with the block."""
    path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
    with _interrupts_held():
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=folder,
            env={**environment, "PYTHONPATH": path, _COMMAND: str(os.getpid())},
        )
    with process:
        try:
            yield process
        finally:
            _stop(process)


def become_child() -> BinaryIO:
    """Tie this process to the command, and return the pipe that leads to it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the command's to handle
    end_with_command()
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library's stray print must not reach the pipe
    return pipe


def end_with_command() -> None:
    if _COMMAND in os.environ:
        end_with(int(os.environ[_COMMAND]))


def end_with(pid: int) -> None:
    """End this process when that one is gone, even if it was killed and could tell nobody."""
    threading.Thread(target=_watch, args=(pid,), daemon=True).start()


def exit_within(seconds: float, status: int, farewell: Callable[[], None] = lambda: None) -> None:
    """Cut short whatever still holds this process up by then."""

    def leave() -> None:
        farewell()
        os._exit(status)

    timer = threading.Timer(seconds, leave)
    timer.daemon = True
    timer.start()


@contextmanager
def importing() -> Iterator[None]:
    """Prefect's imports make a great many lasting objects. Collecting them is wasted time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _watch(pid: int) -> None:
    with suppress(psutil.NoSuchProcess):
        watched = psutil.Process(pid)
        while watched.is_running() and watched.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_POLL_SECONDS)
    exit_within(_GRACE_SECONDS, 1)
    os.kill(os.getpid(), signal.SIGTERM)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C can't raise in it before it has started up."""
    if sys.platform == "win32":
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    if process.poll() is not None:
        return
    descendants = []
    try:
        with suppress(psutil.NoSuchProcess):
            descendants = psutil.Process(process.pid).children(recursive=True)
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(_GRACE_SECONDS)
    finally:  # a second Ctrl-C only cuts the wait short
        process.kill()
        for descendant in descendants:
            with suppress(psutil.NoSuchProcess):
                descendant.kill()
