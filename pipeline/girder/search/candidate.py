"""One candidate's whole search: on the surfaces, then against the shell model until they agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from checks.arrays import Array
from checks.check import Check
from checks.girder import Effects
from pipeline.girder import quantities
from pipeline.girder.outcome import Candidate, Step
from pipeline.girder.rules import all_checks
from pipeline.girder.search.descent import (
    Optimum,
    by_feasible_directions,
    usual_start,
)
from pipeline.girder.search.restarts import best_of, local_optima
from pipeline.girder.search.sizing import MARGIN, Sizing
from pipeline.girder.search.stock import stock_design
from pipeline.girder.search.yield_steps import at_own_yields, with_thinner_plates
from pipeline.girder.sizes import Pieces, girder_of
from pipeline.girder.solutions import Solved, solve
from pipeline.girder.study import Design, Study
from pipeline.girder.verdict import greatest_ratio
from pipeline.store import Store

SHELL_ROUNDS = 10
TRUST_RADIUS = 0.2  # in the logarithm of each size
AGREEMENT = 1e-3  # between the predicted and the solved ratios
STOCK_AGREEMENT = 5e-3  # a step between stock sizes is far greater
MOST_MARGIN = 0.015
BINDING = 0.99
BALLAST = 0.1  # the most that is spent on an indirect cure, as a share of the objective

Solver = Callable[[Design], Solved]


@dataclass(frozen=True, eq=False)
class CandidateJob:
    sizing: Sizing
    store: Store
    start: Array | None = None  # in place of the rule of thumb


@dataclass(frozen=True, eq=False)
class Found:
    candidate: Candidate
    solves: tuple[tuple[str, bool], ...]  # each solution's key, and whether it was reused


def search_candidate(job: CandidateJob) -> Found:
    tried = local_optima(job.sizing, usual_start(job.sizing) if job.start is None else job.start)
    best = best_of(tried)
    objectives = [optimum.solution.objective for optimum in tried if not optimum.violation]
    spread = float(np.expm1(np.ptp(objectives))) if objectives else None
    optimum = with_thinner_plates(job.sizing, best)
    found, _ = settle(job.sizing, optimum, partial(solve, job.sizing.study, store=job.store))
    history = (*_steps("penalty", best), *found.candidate.history)
    return replace(found, candidate=replace(found.candidate, spread=spread, history=history))


def settle(sizing: Sizing, optimum: Optimum, solver: Solver) -> tuple[Found, Sizing]:
    """From an optimum on the surfaces to a solved design, and the problem that it answers."""
    found = refine(optimum, solver)
    if found.candidate.feasible or not (other := _second_thought(sizing, optimum)):
        return found, optimum.sizing
    again = refine(other, solver)
    if optimum.violation or again.candidate.feasible:
        return Found(again.candidate, found.solves + again.solves), other.sizing
    return Found(found.candidate, found.solves + again.solves), optimum.sizing


def _second_thought(sizing: Sizing, optimum: Optimum) -> Optimum | None:
    """After a failure: a design in proportion, or one that a little more steel cures."""
    x = optimum.solution.x
    if optimum.violation:
        return by_feasible_directions(optimum.sizing.giving_way(x), x)
    cured = at_own_yields(replace(sizing, indirect=True), x)
    affordable = cured.solution.objective <= optimum.solution.objective + np.log1p(BALLAST)
    return cured if affordable and not cured.violation else None


def refine(optimum: Optimum, solver: Solver) -> Found:
    """Shift the surfaces through each shell solution, and minimize again inside a trust region.

    What is returned is always a design that the solver analysed, with its true ratios.
    """
    sizing, study = optimum.sizing, optimum.sizing.study
    verified: list[Candidate] = []
    history: list[Step] = []
    solves: list[Solved] = []
    settled = False
    for _ in range(SHELL_ROUNDS):
        # Stock sizes are slow to pick, so they wait until the surfaces have been corrected once.
        from_stock = study.plates == "catalogue" and bool(solves)
        design = (stock_design if from_stock else Sizing.design)(sizing, optimum.solution.x)
        if any(design == earlier.design for earlier in verified):
            break
        solves.append(solver(design))
        candidate = judge(study, design, solves[-1])
        if from_stock or study.plates == "continuous":
            verified.append(replace(candidate, optimality=optimum.solution.optimality))
        history.append(Step("shell", candidate.objective, candidate.max_ratio))

        sizing, miss, greatest = corrected(sizing, design, solves[-1].effects)
        agree = miss < (STOCK_AGREEMENT if from_stock else AGREEMENT)
        passes = candidate.feasible or greatest <= 0
        if settled and agree and (passes or optimum.violation):
            break
        if not passes and (from_stock or len(solves) > 2):
            # The next design would be missed by about as much, so leave room for that.
            sizing = replace(sizing, margin=min(2 * sizing.margin + miss, MOST_MARGIN))
        centre = optimum.solution.x
        optimum = by_feasible_directions(sizing, centre, TRUST_RADIUS)
        settled = bool(np.abs(optimum.solution.x - centre).max() < 0.99 * TRUST_RADIUS)
        history += _steps("feasible directions", optimum)
    best = min(verified, key=fewest_failures)
    best = replace(best, history=tuple(history))
    return Found(best, tuple((solved.key, solved.reused) for solved in solves))


def corrected(
    sizing: Sizing, design: Design, effects: Effects, binds: float = BINDING
) -> tuple[Sizing, float, float]:
    """With its surfaces through one solution; how far they had missed its binding ratios; and the
    logarithm of the greatest ratio that the search heeds.
    """
    x = sizing.variables(design)
    shifted = replace(sizing, surfaces=sizing.surfaces.through(sizing.girder(x), effects))
    predicted, actual = (each.evaluate(x[None])[1][0] for each in (sizing, shifted))
    binding = np.maximum(predicted, actual) > np.log(binds)
    miss = np.abs(actual - predicted)[binding].max(initial=0)
    return shifted, float(miss), float((actual / sizing.weights).max() - sizing.margin)


def ranking(candidate: Candidate) -> tuple[float, float]:
    """Feasible ones by their objective, then the rest by how far they fail."""
    return 0.0 if candidate.feasible else round(candidate.max_ratio, 3), candidate.objective


def fewest_failures(candidate: Candidate) -> tuple[int, tuple[float, float]]:
    """Among the designs solved for one combination."""
    return len(candidate.failing), ranking(candidate)


def judge(study: Study, design: Design, solved: Solved) -> Candidate:
    girder, pieces = girder_of(study, design), Pieces(study, design.blocks)
    checks = all_checks(pieces, girder, solved.effects)
    worst = _worst_by_block(pieces, checks)
    max_ratio = greatest_ratio(checks)
    bill = quantities.priced(pieces, girder, solved.effects)
    return Candidate(
        design=design,
        feasible=max_ratio <= 1,
        verified=True,
        objective=bill.objective,
        material_cost=bill.material_cost,
        total_cost=bill.total_cost,
        co2=bill.co2,
        weight=bill.weight,
        max_ratio=max_ratio,
        failing=tuple(f"{c.clause} {c.name} ({block})" for block, c, ratio in worst if ratio > 1),
        active=tuple(
            (block, f"{c.clause} {c.name}", ratio)
            for block, c, ratio in worst
            if ratio >= BINDING and not c.sized
        ),
    )


def _worst_by_block(pieces: Pieces, checks: Sequence[Check]) -> list[tuple[str, Check, float]]:
    block_of_point = pieces.block[pieces.layout.piece]
    ratios = np.array([np.broadcast_to(check.ratio, block_of_point.shape) for check in checks])
    return [
        (block.name, check, float(ratio))
        for index, block in enumerate(pieces.blocks)
        for check, ratio in zip(checks, ratios[:, block_of_point == index].max(axis=1), strict=True)
    ]


def _steps(phase: Literal["penalty", "feasible directions"], optimum: Optimum) -> list[Step]:
    return [
        Step(phase, float(np.exp(objective)), float(np.exp(largest - MARGIN)))
        for objective, largest in optimum.solution.history
    ]
