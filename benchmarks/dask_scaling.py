"""How much a second Dask worker speeds a study up, and the serial share that bounds many.

    python -m benchmarks.dask_scaling [STUDY]

Each run is the whole command from empty stores, on a scheduler and workers on loopback. With
T(n) = serial + parallel / n (Amdahl's law), the times on one and two workers give both terms.
It needs two idle cores. On only two, the scheduler and Prefect take time from the second worker,
which counts as serial, so the share of time outside the parallel stages is measured as well.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from distributed import LocalCluster

from pipeline.examples import example_text

PROGRESS = re.compile(r": (\d+)/(\d+)$")


def time_run(study: Path, workers: int) -> tuple[float, float]:
    """The command's wall time, and how much of it the parallel stages took."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TWINGIRDER_HOME"] = folder
        with LocalCluster(
            n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster:
            command = [sys.executable, "-m", "pipeline", "run", str(study)]
            command += ["--out", f"{folder}/out", "--dask", cluster.scheduler_address]
            return time_command(command)


def time_command(command: list[str]) -> tuple[float, float]:
    start = stage_start = time.perf_counter()
    parallel = 0.0
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        assert process.stderr is not None
        for line in process.stderr:
            print(line, end="", file=sys.stderr)
            if count := PROGRESS.search(line):
                if count[1] == "0":
                    stage_start = time.perf_counter()
                elif count[1] == count[2]:
                    parallel += time.perf_counter() - stage_start
    if process.returncode not in (0, 1):
        raise SystemExit(f"The run failed with status {process.returncode}.")
    return time.perf_counter() - start, parallel


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", nargs="?", type=Path, help="default: the example two-span-60")
    study = parser.parse_args().study
    with tempfile.TemporaryDirectory() as folder:
        if study is None:
            study = Path(folder) / "two-span-60.toml"
            study.write_text(example_text("two-span-60"), encoding="utf-8")
        one, one_parallel = time_run(study, 1)
        two, two_parallel = time_run(study, 2)
    print(f"one worker   {one:6.1f} s, {one_parallel:6.1f} s of it in parallel stages")
    print(f"two workers  {two:6.1f} s, {two_parallel:6.1f} s of it in parallel stages")
    print(f"speed-up     {one / two:6.2f}")
    shares = {"outside those stages": 1 - one_parallel / one, "by Amdahl's law": 2 * two / one - 1}
    for name, share in shares.items():
        bound = f", so at most {1 / share:.1f} times faster on many" if share > 0 else ""
        print(f"serial share {name}: {share:.1%}{bound}")


if __name__ == "__main__":
    main()
