"""The wall time of a command, and the peak memory of its processes."""

import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

SAMPLE_SECONDS = 0.2


@dataclass(frozen=True)
class Usage:
    """Memory is resident bytes, so libraries that processes share count in each of them."""

    seconds: float
    together: int
    workers: tuple[int, ...]


def watch(command: Sequence[str | Path], environment: Mapping[str, str]) -> Usage:
    """Exit status 1 is allowed: a design that fails a check is as much work as one that passes."""
    together = 0
    workers: dict[int, int] = {}
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        with psutil.Popen(command, env=environment, stdout=log, stderr=subprocess.STDOUT) as root:
            while not _ends_soon(root):
                total = 0
                for process in (root, *root.children(recursive=True)):
                    with suppress(psutil.Error):
                        total += process.memory_info().rss
                        if "--multiprocessing-fork" in process.cmdline():
                            peak = peak_memory(process)
                            workers[process.pid] = max(workers.get(process.pid, 0), peak)
                together = max(together, total)
        seconds = time.perf_counter() - start
        log.seek(0)
        said = log.read().decode(errors="replace")
    if root.returncode not in (0, 1) or "Traceback" in said:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{said[-3000:]}")
    return Usage(seconds, together, tuple(workers.values()))


def peak_memory(process: psutil.Process) -> int:
    """Linux's own high-water mark, which misses no peak between samples; else the present size."""
    with suppress(OSError):
        for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                return 1024 * int(line.split()[1])
    return int(process.memory_info().rss)


def _ends_soon(process: psutil.Popen) -> bool:
    try:
        process.wait(SAMPLE_SECONDS)
    except psutil.TimeoutExpired:
        return False
    return True
