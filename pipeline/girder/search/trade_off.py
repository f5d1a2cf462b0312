"""The curve of the objective against weight, CO2 or depth. Every point is a verified design."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pipeline.girder import quantities
from pipeline.girder.outcome import Candidate
from pipeline.girder.search.blockwise import BlockwiseSearch
from pipeline.girder.search.candidate import CandidateJob, Found, judge, search_candidate
from pipeline.girder.search.combinations import Combination, combination_of
from pipeline.girder.search.surfaces import Surfaces
from pipeline.girder.sizes import Pieces, girder_of
from pipeline.girder.solutions import solve
from pipeline.girder.study import Design, Range, Study
from pipeline.runner import Runner
from pipeline.store import Store

DEPTHS = 6
# What the other measure counts for beside the objective, each taken at the winner's value.
SHARES = (0.5, 1.0, 2.0, 30.0)


def trade_off(
    study: Study, surfaces: Surfaces, candidates: list[Candidate], runner: Runner, store: Store
) -> tuple[list[Candidate], list[Found]]:
    """The curve's points in order, and the further searches that were made for them."""
    if study.trade_off is None or not candidates[0].feasible:
        return [], []
    jobs = []
    for name, variant, base in _variants(study, candidates[0].design):
        combination, start = BlockwiseSearch(variant, surfaces, runner).finalists(base)[0]
        jobs.append(
            (name, (CandidateJob(combination.sizing(variant, surfaces), store, start), study))
        )
    results = runner.map("trace the trade-off", _search_point, jobs) if jobs else []
    found = [result for result in results if isinstance(result, Found)]
    every = [*candidates, *(each.candidate for each in found)]
    return _curve(study, [candidate for candidate in every if candidate.feasible]), found


def _variants(study: Study, best: Design) -> Iterator[tuple[str, Study, Combination]]:
    depths, other = study.web_depths, str(study.trade_off)
    if other != "depth":
        depth = depths if isinstance(depths, Range) else Range(best.web_depth, best.web_depth)
        parity = _measure(study, best) / _measure(replace(study, objective={other: 1.0}), best)
        for share in SHARES:
            weights = {**study.objective, other: study.objective.get(other, 0.0) + share * parity}
            variant = replace(study, objective=weights)
            yield f"{other} counted {share:g} times", variant, combination_of(best, depth)
    elif isinstance(depths, Range):  # listed depths are candidates already
        step = study.catalogue.depth_step
        even = step * np.round(np.linspace(depths.low, depths.high, DEPTHS) / step)
        for fixed in np.unique(np.clip(even, depths.low, depths.high)).tolist():
            yield f"depth of {fixed:.0f} mm", study, combination_of(best, Range(fixed, fixed))


def _search_point(job: tuple[CandidateJob, Study]) -> Found:
    """Search under the variant's objective, and report under the study's own."""
    search, study = job
    found = search_candidate(search)
    design = found.candidate.design
    return replace(found, candidate=judge(study, design, solve(study, design, search.store)))


def _curve(study: Study, candidates: list[Candidate]) -> list[Candidate]:
    """The best at each depth; or those that no other design beats on both measures."""
    by_objective = sorted(candidates, key=lambda candidate: candidate.objective)
    if study.trade_off == "depth":
        best = {candidate.design.web_depth: candidate for candidate in reversed(by_objective)}
        return [best[depth] for depth in sorted(best)]
    curve, least = [], np.inf
    for candidate in by_objective:
        value = candidate.weight if study.trade_off == "weight" else candidate.co2
        if value is not None and value < least:
            curve.append(candidate)
            least = value
    return curve[::-1]


def _measure(study: Study, design: Design) -> float:
    return float(quantities.objective(Pieces(study, design.blocks), girder_of(study, design)))
