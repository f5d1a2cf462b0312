"""Trusses of 1,000 members by each method, from the file to the written results.

From the repository's root: python -m benchmarks.truss [TRUSS ...]
Times are CPU seconds without imports. Memory is the peak of a process that does only that run.
Two yardsticks are timed in that process, each for one analysis of the finished design under all
its load cases: a dense solve by numpy, and OpenSeesPy if installed, whose forces must be ours.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import psutil
import tomli_w
from threadpoolctl import threadpool_limits

from benchmarks import peer_opensees
from benchmarks.processes import peak_memory
from benchmarks.trusses import bridge, under_moving_load, wall
from checks.arrays import Array
from pipeline.report.plain import write_results
from pipeline.study.document import read_document
from pipeline.truss.report import report_of
from pipeline.truss.solve import Outcome, solve
from pipeline.truss.study import study_of
from pipeline.truss.tables import METHODS

TRUSSES = {
    "determinate": lambda: bridge(250, 1, crossed=False, sag=100),
    "continuous": lambda: bridge(250, 25, crossed=False),
    "cross-braced": lambda: bridge(200, 20, crossed=True),
    "slender": lambda: bridge(200, 1, crossed=True, sag=100),
    "moving-load": lambda: under_moving_load(bridge(200, 20, crossed=True)),
    "wall": lambda: wall(12, 21),
}
MOST_SECONDS, MOST_BYTES = 60, 1e9
AGREEMENT = 1e-5  # of the largest force


def dense_forces(outcome: Outcome) -> Array:
    study, stiffness = outcome.study, outcome.verdict.response.analysis.stiffness
    equilibrium, springs = stiffness.truss.equilibrium.toarray(), stiffness.springs
    loads = study.loads.reshape(study.points.size, -1)[stiffness.truss.free]
    moves = np.linalg.solve(equilibrium * springs @ equilibrium.T, loads)
    return np.asarray(springs[:, None] * (equilibrium.T @ moves))


def opensees_forces(outcome: Outcome) -> Array:
    ops, study = import_module("openseespy.opensees"), outcome.study
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for node, point in enumerate(study.points.tolist()):
        ops.node(node, *point)
        if study.fixed[node].any():
            ops.fix(node, *study.fixed[node].astype(int).tolist())
    ops.uniaxialMaterial("Elastic", 1, study.modulus)
    for member, ends in enumerate(study.ends.tolist()):
        ops.element("Truss", member, *ends, float(outcome.verdict.areas[member]), 1)
    for case, loads in enumerate(study.loads.transpose(2, 0, 1)):
        ops.timeSeries("Rectangular", case, case + 0.5, case + 1.5)
        ops.pattern("Plain", case, case)
        for node in np.flatnonzero(loads.any(axis=1)).tolist():
            ops.load(node, *loads[node].tolist())
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    forces = []
    for _ in study.cases:
        ops.analyze(1)
        forces.append([ops.basicForce(member)[0] for member in range(len(study.members))])
    return np.array(forces).T


def yardstick(analyse: Callable[[Outcome], Array], outcome: Outcome) -> float:
    """The best of three."""
    ours, times = outcome.verdict.response.analysis.forces, []
    for _ in range(3):
        start = time.process_time()
        theirs = analyse(outcome)
        times.append(time.process_time() - start)
    if not np.abs(theirs - ours).max() <= AGREEMENT * np.abs(ours).max():
        raise RuntimeError(f"{analyse.__name__} are not ours, so their time means nothing")
    return min(times)


def measure(name: str, method: str) -> tuple[str, bool]:
    """A row of the table, and whether the run is within its limits."""
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        path = Path(folder, "study.toml")
        path.write_text(tomli_w.dumps(TRUSSES[name]() | {"method": method}), encoding="utf-8")
        start = time.process_time()
        outcome = solve(study_of(read_document(path)))
        write_results(report_of(outcome), Path(folder))
        seconds, memory = time.process_time() - start, peak_memory(psutil.Process())
        peers = [dense_forces, *[opensees_forces] * peer_opensees.installed()]
        ratios = "".join(f"{seconds / yardstick(peer, outcome):11,.0f}" for peer in peers)
    verdict = outcome.verdict
    row = (
        f"{name:13}{method:24}{verdict.objective:12.6g}{verdict.max_utilization:12.4f}"
        f"{outcome.converged!s:>10}{seconds:7.1f}{memory / 1e6:6.0f}{ratios}"
    )
    return row, seconds < MOST_SECONDS and memory < MOST_BYTES


def main(names: list[str]) -> int:
    if unknown := set(names) - set(TRUSSES):
        raise SystemExit(f"Unknown: {', '.join(unknown)}. Choose from: {', '.join(TRUSSES)}.")
    print(f"{'':37}   objective utilization converged  CPU s    MB    × dense × OpenSees")
    within = []
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in names or TRUSSES:
            for row, passed in pool.map(partial(measure, name), METHODS):
                print(row + ("" if passed else "  over the limit"), flush=True)
                within.append(passed)
    return 0 if all(within) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
