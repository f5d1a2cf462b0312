"""What a large grillage costs, from its study file to its written results.

From the repository's root: python -m benchmarks.grillage [BAYS]
Each case has a process of its own. Times are CPU seconds without the imports, and memory is the
process's peak. The yardstick is one call of HiGHS on the paper's octagon, written out in full.
"""

import json
import sys
import tempfile
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import psutil
import tomli_w
from scipy import sparse
from scipy.optimize import linprog

from benchmarks.processes import peak_memory
from pipeline.examples import example_text
from pipeline.grillage.model import model_of
from pipeline.grillage.study import Study
from pipeline.grillage.tables import EDGES
from pipeline.kinds import open_study
from pipeline.runner import SerialRunner

MOST_SECONDS, MOST_BYTES = 60, 1e9
SIDES = (None, 8, 32, 1024)  # None: cutting planes


def write_study(folder: Path, bays: int, edge: str, sides: int | None) -> Path:
    study = tomllib.loads(example_text("grillage-cutting-plane"))
    study["grid"] |= {"bays_x": bays, "bays_y": bays, "edges": dict.fromkeys(EDGES, edge)}
    if sides:
        study |= {"method": "polygon", "options": {"sides": sides}}
    path = folder / "study.toml"
    path.write_text(tomli_w.dumps(study), encoding="utf-8")
    return path


def ours(path: Path) -> tuple[float, int, float]:
    """Seconds, bytes and the factor."""
    kind, _ = open_study(path)
    kind.read_study.load()
    kind.search.load()
    start = time.process_time()
    report = kind.search(kind.read_study(open_study(path)[1]), SerialRunner(), None)
    kind.write_results(report, path.parent)
    seconds = time.process_time() - start
    result = json.loads((path.parent / "result.json").read_text(encoding="utf-8"))
    if not result["converged"]:
        raise RuntimeError("The search did not converge.")
    return seconds, peak_memory(psutil.Process()), result["objective"]


def plain_octagon(study: Study) -> tuple[float, float]:
    """Seconds and the factor."""
    model = model_of(study)
    matrix, scales = model.scaled(model.strengths)
    angles = (2 * np.arange(8) + 1) * np.pi / 8
    member = np.c_[np.kron(np.eye(2), np.cos(angles)[:, None]), np.tile(np.sin(angles), 2)]
    sides = sparse.kron(sparse.eye_array(len(model.strengths)), member, format="csr")
    start = time.process_time()
    found = linprog(
        np.r_[np.zeros(matrix.shape[1]), -1],
        sparse.hstack([sides, sparse.csr_array((sides.shape[0], 1))]),
        np.full(sides.shape[0], np.cos(np.pi / 8)),
        sparse.hstack([matrix, -(scales * model.loads[model.free])[:, None]]),
        np.zeros(matrix.shape[0]),
        [(-1, 1)] * matrix.shape[1] + [(0, None)],
        method="highs-ipm",
    )
    return time.process_time() - start, -found.fun


def main(bays: int) -> None:
    print("| Edges | Method | Factor | CPU s | × yardstick | Peak MB |\n|---|---|---|---|---|---|")
    within = True
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        for edge in ("fixed", "fork", "pinned"):
            kind, document = open_study(write_study(Path(folder), bays, edge, 8))
            yardstick, octagon = plain_octagon(kind.read_study(document))
            print(f"| {edge} | yardstick | {octagon:.7f} | {yardstick:.1f} | 1 | |")
            for sides in SIDES:
                path = write_study(Path(folder), bays, edge, sides)
                seconds, peak, factor = pool.submit(ours, path).result()
                if sides == 8 and abs(factor / octagon - 1) > 1e-6:
                    raise SystemExit(f"The octagon gave {factor}, and the yardstick {octagon}.")
                within &= seconds < MOST_SECONDS and peak < MOST_BYTES
                method = f"{sides} sides" if sides else "cutting planes"
                cost = f"{seconds:.1f} | {seconds / yardstick:.1f} | {peak / 1e6:.0f}"
                print(f"| {edge} | {method} | {factor:.7f} | {cost} |", flush=True)
    print(f"Every case is within a minute and 1 GB: {'yes' if within else 'NO'}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 30)
