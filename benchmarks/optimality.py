"""How good the main study's answer is: from ten random starts, and against scipy's SLSQP.

From the repository's root: python -m benchmarks.optimality [STUDY]
SLSQP follows the shell model's own effects and exact derivatives, not our surfaces.
"""

import sys
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from checks.girder import Effects, Girder
from pipeline.girder.derivatives import derivatives
from pipeline.girder.outcome import Candidate
from pipeline.girder.search import combinations
from pipeline.girder.search.blockwise import estimate
from pipeline.girder.search.candidate import CandidateJob, judge, ranking, search_candidate
from pipeline.girder.search.sizing import Sizing
from pipeline.girder.search.stages import learn_surfaces
from pipeline.girder.sizes import SIZES, sizes_of
from pipeline.girder.solutions import solve
from pipeline.girder.study import Design
from pipeline.runner import SerialRunner
from pipeline.store import Store, default_store
from pipeline.study import read_study

STUDY = Path(__file__).parents[1] / "pipeline/examples/two-span-60.toml"
STARTS = 10
RIVALS = 3  # the combinations that could win


@dataclass(frozen=True, eq=False)
class Tangent:
    """Stands in for the surfaces: one design's solved effects, with their exact slopes."""

    design: Design
    effects: Effects
    slopes: Effects

    def predict(self, girder: Girder) -> Effects:
        count, pieces = len(self.design.blocks), girder.pieces
        sizes = np.stack([getattr(pieces, size)[..., :count] for size in SIZES], axis=-1)
        here = np.append(sizes_of(self.design), self.design.web_depth)
        there = np.hstack([sizes.reshape(len(sizes), -1), pieces.web_depth[:, :1]])
        step = here * np.log(there / here)
        return {key: values + step @ self.slopes[key] for key, values in self.effects.items()}


def from_random_start(sizings: list[Sizing], seed: int, store: Store) -> tuple[Sizing, Candidate]:
    """The start is anywhere within the bounds on the sizes."""
    random = np.random.default_rng(seed)
    jobs = [
        CandidateJob(s, store, random.uniform(np.log(s.least), np.log(s.greatest))) for s in sizings
    ]
    found = [(job.sizing, search_candidate(job).candidate) for job in jobs]
    return min(found, key=lambda pair: ranking(pair[1]))


def by_slsqp(sizing: Sizing, design: Design, store: Store) -> Candidate:
    exact = replace(sizing, surfaces=Tangent(design, *derivatives(sizing.study, design)), margin=0)
    problem = exact.problem()
    values = cache(lambda x: problem.evaluate(np.array([x])))
    found = minimize(
        lambda x: values(tuple(x))[0][0],
        exact.variables(design),
        method="SLSQP",
        bounds=list(zip(problem.lower, problem.upper, strict=True)),
        constraints={"type": "ineq", "fun": lambda x: -values(tuple(x))[1][0]},
        options={"ftol": 1e-7, "maxiter": 50},
    )
    design = exact.design(found.x)
    return judge(sizing.study, design, solve(sizing.study, design, store))


def main(path: Path) -> None:
    study, store = read_study(path), default_store()
    surfaces = learn_surfaces(study, SerialRunner(), store)[0]
    sizings = [
        graded.sizing(study, surfaces)
        for depth in combinations.depths_of(study)
        for graded in combinations.every_grading(study, combinations.as_offered(study, depth))
    ]
    rivals = sorted(sizings, key=lambda sizing: estimate((sizing, None)).total)[:RIVALS]
    found = [from_random_start(rivals, seed, store) for seed in range(STARTS)]
    costs = [candidate.objective for _, candidate in found]
    print("best from each start:", ", ".join(f"{cost:,.0f}" for cost in costs))
    feasible = sum(candidate.feasible for _, candidate in found)
    print(f"{feasible} are feasible, with a spread of {np.ptp(costs) / min(costs):.3%}")
    sizing, ours = min(found, key=lambda pair: ranking(pair[1]))
    theirs = by_slsqp(sizing, ours.design, store)
    gain = 1 - theirs.objective / ours.objective
    print(
        f"SLSQP gains {gain:.3%}, at a ratio of {theirs.max_ratio:.4f} for our {ours.max_ratio:.4f}"
    )


if __name__ == "__main__":
    with threadpool_limits(1):
        main(Path(sys.argv[1]) if sys.argv[1:] else STUDY)
