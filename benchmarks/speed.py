"""Our wall time beside CalculiX's and OpenSeesPy's, on the same mesh and the same two cores.

Run from the repository's root, on an idle machine: python -m benchmarks.speed [SECTION ...]
"""

import argparse
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import psutil
from scipy import sparse
from scipy.linalg import blas
from threadpoolctl import threadpool_limits

from benchmarks import peer_calculix, peer_opensees
from benchmarks.processes import Usage, peak_memory, watch
from checks.code import design_code
from fem.mirror import MirrorPlan, MirrorSolver
from fem.model import FREEDOMS, Array, Index, Model
from fem.responses import picking
from pipeline.girder.analysis import analyse, shell_model
from pipeline.girder.export import stage_deck, stage_forces
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.study import Design, Study
from pipeline.girder.topology import WEB
from pipeline.study import read_design

EXAMPLES = Path(__file__).parents[1] / "pipeline/examples"
DESIGN, STUDY = EXAMPLES / "two-span-60-design.toml", EXAMPLES / "two-span-60.toml"
CORES = 2
CASES = 100
WHEEL = 1e5  # N
LONGER = 10
AGREEMENT = 0.02  # a peer's time counts only if its deflections are ours within this


@dataclass(frozen=True, eq=False)
class Problem:
    """The short-term stage of a design, meshed and not yet solved."""

    study: Study
    shell: ShellModel
    model: Model
    roadway: Array  # the stage's own load

    @staticmethod
    def of(study: Study, design: Design) -> "Problem":
        shell = shell_model(study, design)
        forces = stage_forces(study, shell, "short-term")
        return Problem(study, shell, shell.model("short-term"), forces)

    @cached_property
    def foot(self) -> Index:
        return self.shell.topology.line(-WEB, 0)

    @cached_property
    def one_side(self) -> Array:
        return np.asarray(self.roadway * (self.model.nodes[:, 1:2] < 0))

    @cached_property
    def wheels(self) -> sparse.csc_array:
        """A wheel at even steps along the bridge, off its axis."""
        grid = self.shell.topology.deck_grid
        stations = np.linspace(1, len(grid) - 2, CASES).astype(int)
        return picking(self.model.size, FREEDOMS * grid[stations, grid.shape[1] // 3] + 2, -WHEEL)

    def solver(self) -> MirrorSolver:
        """Nothing is kept from an earlier call: the plan too is made again."""
        return MirrorSolver(self.model, MirrorPlan(self.model, self.shell.topology.station))

    def solve(self, forces: Array) -> Array:
        return self.solver().solve(forces)

    def solve_wheels(self) -> Array:
        """(cases, stations): one girder's deflections, as OpenSeesPy is asked for."""
        return (
            self.solver().respond(picking(self.model.size, FREEDOMS * self.foot + 2), self.wheels).T
        )


@dataclass(frozen=True)
class Bench:
    problem: Problem
    repeats: int

    def median(self, measure: Callable[[], float]) -> float:
        return statistics.median(measure() for _ in range(self.repeats))

    def ours(self, work: Callable[[], object]) -> float:
        return self.median(partial(timed, work))

    def peer(self, name: str, run: Callable[[int], tuple[float, Array]], expected: Array) -> float:
        """The better of its times on one thread and on two."""

        def measure(threads: int) -> float:
            seconds, deflections = run(threads)
            if not np.abs(deflections - expected).max() <= AGREEMENT * np.abs(expected).max():
                raise RuntimeError(f"{name}'s deflections are not ours, so its time means nothing")
            return seconds

        one, two = (self.median(partial(measure, threads)) for threads in (1, CORES))
        show(name, f"{min(one, two):.2f} s", f"{one:.2f} s on one thread, {two:.2f} s on two")
        return min(one, two)

    def calculix(self, forces: Array) -> float:
        problem = self.problem
        deck = stage_deck(problem.study, problem.shell, "short-term", forces)

        def run(threads: int) -> tuple[float, Array]:
            printed = peer_calculix.run(deck, threads)
            return printed.seconds, printed.displacements[:, 2]

        return self.peer("CalculiX", run, problem.solve(forces)[problem.foot, 2])

    def opensees(self, loads: sparse.csc_array, expected: Array) -> float:
        job = peer_opensees.Job(self.problem.model, loads, self.problem.foot, np.empty(0, np.intp))

        def run(threads: int) -> tuple[float, Array]:
            answer = peer_opensees.run(job, threads)
            return answer.seconds, answer.displacements[..., 2]

        return self.peer("OpenSeesPy", run, expected)

    @cached_property
    def unit(self) -> float:
        return self.calculix(self.problem.roadway)


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def show(what: str, figure: str, note: str = "") -> None:
    print(f"  {what:34}{figure:>14}   {note}".rstrip(), flush=True)


def unit(bench: Bench) -> None:
    """The unit: one CalculiX solve of the short-term stage"""
    show("unit", f"{bench.unit:.2f} s")


def stage(bench: Bench) -> None:
    """One stage, from mesh to displacements (target: 10 times the faster peer)"""
    problem = bench.problem
    # The peers' work does not depend on the load, so they are timed once.
    load = sparse.csc_array(problem.one_side.reshape(-1, 1))
    peer = min(bench.unit, bench.opensees(load, problem.solve(problem.one_side)[problem.foot, 2]))
    for name, forces in (("the stage's load", problem.roadway), ("one side", problem.one_side)):
        seconds = bench.ours(partial(problem.solve, forces))
        show(f"ours, {name}", f"{seconds:.3f} s", f"{peer / seconds:.1f} times as fast")


def cases(bench: Bench) -> None:
    """100 load cases on one factorization (target: 25 times OpenSeesPy)"""
    peer = bench.opensees(bench.problem.wheels, bench.problem.solve_wheels())
    seconds = bench.ours(bench.problem.solve_wheels)
    show("ours", f"{seconds:.3f} s", f"{peer / seconds:.1f} times as fast")


def command(name: str, path: Path) -> tuple[Usage, int]:
    """Run it with nothing stored. Also gives the number of candidates in its result."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out")
        environment = os.environ | {"TWINGIRDER_HOME": str(Path(folder, "home"))}
        usage = watch([sys.executable, "-m", "pipeline", name, path, "--out", out], environment)
        return usage, len(json.loads((out / "result.json").read_bytes()).get("candidates", ()))


def check(bench: Bench) -> None:
    """One check, with its report (target: 1.5 units)"""
    seconds = bench.median(lambda: command("check", DESIGN)[0].seconds)
    show("twingirder check", f"{seconds:.2f} s", f"{seconds / bench.unit:.2f} units")


def study(bench: Bench) -> None:
    """The whole study from a cold start, once (targets: 25 units, 1 GB a worker)"""
    usage, candidates = command("run", STUDY)
    note = f"{usage.seconds / bench.unit:.1f} units, {candidates} candidates"
    show("twingirder run", f"{usage.seconds:.1f} s", note)
    show("peak memory, all processes", f"{usage.together / 1e6:.0f} MB")
    for number, peak in enumerate(usage.workers, 1):
        show(f"peak memory, worker {number}", f"{peak / 1e6:.0f} MB")


def lengthened(times: int) -> tuple[Study, Design]:
    """The design's spans and blocks, repeated end to end."""
    study, design = read_design(DESIGN)
    half = study.bridge.length / 2
    blocks = []
    for number in range(times):  # a symmetric study lists its left half: `times` halves of this
        for block in design.blocks[:: -1 if number % 2 else 1]:
            start = number * half + (half - block.end if number % 2 else block.start)
            blocks.append(replace(block, start=start, end=start + block.end - block.start))
    offered = {block.name: block for block in study.blocks}
    longer = replace(
        study,
        bridge=replace(study.bridge, spans=study.bridge.spans * times),
        blocks=tuple(replace(offered[b.name], start=b.start, end=b.end) for b in blocks),
    )
    return longer, replace(design, blocks=tuple(blocks))


def cost_of(times: int, whole: bool) -> tuple[float, int]:
    """Seconds, and how far the peak of memory rises over what the imports take. Call it in a
    new process.
    """
    import gmsh  # noqa: F401 - loaded late by the mesher, and no part of what grows with length

    study, design = lengthened(times)
    design_code(study.code)
    before = psutil.Process().memory_info().rss
    with threadpool_limits(1):
        if whole:
            seconds = timed(partial(analyse, study, design))
        else:
            problem = Problem.of(study, design)
            seconds = timed(partial(problem.solve, problem.one_side))
    return seconds, peak_memory(psutil.Process()) - before


def length(bench: Bench) -> None:
    """A bridge ten times as long: 20 spans of 60 m (target: 12 times the time and memory)"""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name, whole in (("one stage", False), ("whole analysis", True)):
            short, long = (
                np.median(list(pool.map(partial(cost_of, times), [whole] * bench.repeats)), axis=0)
                for times in (1, LONGER)
            )
            slower, larger = long / short
            show(f"{name}, time", f"{slower:.1f} times", f"{short[0]:.2f} s, {long[0]:.2f} s")
            sizes = f"{short[1] / 1e6:.0f} MB, {long[1] / 1e6:.0f} MB"
            show(f"{name}, memory", f"{larger:.1f} times", sizes)


def flops(bench: Bench) -> None:
    """The factorization against a dense matrix product, on one thread"""
    problem, size = bench.problem, 2000
    dense = np.asfortranarray(np.random.default_rng(0).random((size, size)))
    peak = 2 * size**3 / min(timed(partial(blas.dgemm, 1.0, dense, dense)) for _ in range(5))
    show(f"dgemm, {size} x {size}", f"{peak / 1e9:.1f} Gflop/s")
    plan = MirrorPlan(problem.model, problem.shell.topology.station)
    # Each front: a Cholesky factorization, a triangular solve and a symmetric update.
    count = sum(
        f.size**3 / 3 + f.size**2 * f.parent_size + f.size * f.parent_size**2
        for f in plan.pattern.fronts
    )

    def factorizing() -> float:
        half = MirrorSolver(problem.model, plan).halves[0]
        return timed(lambda: half.factors)

    seconds = bench.median(factorizing)
    note = f"{count / seconds / peak:.0%} of dgemm; {count / 1e9:.2f} Gflop in {seconds:.3f} s"
    show("one half, with filling its fronts", f"{count / seconds / 1e9:.1f} Gflop/s", note)


SECTIONS = {s.__name__: s for s in (unit, stage, cases, check, study, length, flops)}
NEEDS = {
    peer_calculix: {"unit", "stage", "check", "study"},
    peer_opensees: {"stage", "cases"},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; else all")
    parser.add_argument("--repeats", type=int, default=3, help="each time is the median of these")
    arguments = parser.parse_args()
    chosen = arguments.sections or list(SECTIONS)
    if set(chosen) - set(SECTIONS) or arguments.repeats < 1:
        parser.error(f"give sections from {', '.join(SECTIONS)}, and at least one repeat")
    for peer, sections in NEEDS.items():
        if sections & set(chosen) and not peer.installed():
            parser.error(peer.MISSING)
    if sys.platform == "linux":  # every process that we start inherits these cores
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    bench = Bench(Problem.of(*read_design(DESIGN)), arguments.repeats)
    model = bench.problem.model
    print(f"{len(model.quads):,} elements, {model.size:,} freedoms")
    print(f"Load average at the start: {psutil.getloadavg()[0]:.2f}")
    with threadpool_limits(1):  # as the product runs
        for name in chosen:
            print(SECTIONS[name].__doc__, flush=True)
            SECTIONS[name](bench)


if __name__ == "__main__":
    main()
