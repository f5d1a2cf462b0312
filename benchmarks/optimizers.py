"""Jacobians and calls that the optimizers spend on a girder with kinks, beside scipy's SLSQP.

Run from the repository's root: python -m benchmarks.optimizers
"""

from dataclasses import replace

import numpy as np

from pipeline.search.feasible_directions import feasible_directions
from pipeline.search.penalty import exterior_penalty
from tests.pipeline.search.girders import girder, random_start, slsqp

TOLERANCE = 1e-4


def counted(optimizer, problem, start):
    """A run's objective, Jacobians and calls."""
    rows = []

    def evaluate(x):
        rows.append(len(x))
        return problem.evaluate(x)

    found = optimizer(replace(problem, evaluate=evaluate), start, tolerance=TOLERANCE)
    return found, rows.count(len(start) + 2), found.calls


def summary(name, runs, least):
    found, jacobians, calls = zip(*runs, strict=True)
    converged = sum(solution.stop == "converged" for solution in found)
    gap = max(solution.objective for solution in found) - least
    print(
        f"  {name}: {converged} of {len(runs)} converged, {np.mean(jacobians):.1f} Jacobians, "
        f"{np.mean(calls):.0f} calls, at worst {gap:.3%} above the cheapest"
    )


def main():
    for blocks, count in ((4, 8), (8, 8), (30, 2)):
        problem = girder(blocks)
        starts = [random_start(problem, seed) for seed in range(count)]
        cold = [counted(exterior_penalty, problem, start) for start in starts]
        best = min((run[0] for run in cold), key=lambda solution: solution.objective)
        nearby = np.random.default_rng(0).normal(best.x, 0.005, (count, len(best.x)))
        warm = [counted(feasible_directions, problem, start) for start in nearby]
        print(f"{len(best.x)} variables, {len(best.constraints)} constraints")
        summary("penalty, random starts", cold, best.objective)
        summary("feasible directions, 0.5% off", warm, best.objective)
        if blocks < 10:
            reached = sum(slsqp(problem, start) < best.objective + 1e-3 for start in starts)
            print(f"  SLSQP, random starts: {reached} of {count} feasible and within 0.1%")


if __name__ == "__main__":
    main()
