"""A design from a stored correction: found with no shell solve, then proved with at most three."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from checks.arrays import Array
from checks.girder import Effects
from pipeline.girder.outcome import Candidate, Step, Verdict
from pipeline.girder.search import combinations
from pipeline.girder.search.blockwise import BlockwiseSearch
from pipeline.girder.search.candidate import (
    AGREEMENT,
    BINDING,
    MOST_MARGIN,
    TRUST_RADIUS,
    corrected,
    fewest_failures,
    judge,
    ranking,
    settle,
)
from pipeline.girder.search.combinations import Combination
from pipeline.girder.search.descent import Optimum, by_feasible_directions
from pipeline.girder.search.reference import depth_range
from pipeline.girder.search.restarts import WORTH_ANOTHER, best_of, local_optima
from pipeline.girder.search.sizing import Sizing
from pipeline.girder.search.stock import stock_design
from pipeline.girder.search.surfaces import (
    Surfaces,
    fit_surfaces,
    inputs_by_block,
    sample_designs,
)
from pipeline.girder.search.yield_steps import with_thinner_plates
from pipeline.girder.solutions import Solved, solution_key
from pipeline.girder.study import Design, Range, Study
from pipeline.girder.verdict import verdict_of
from pipeline.prototype.correction import Bridge, Correction
from pipeline.runner import SerialRunner
from pipeline.store import Store, key_of
from surrogate.fitting import fit_plane

MOST_SHELL_DESIGNS = 3
# Below a ratio of 1, so that the first design usually passes on the shell model.
_FIRST_MARGIN = 2e-3
_WORTH_ANOTHER_SOLVE = 6e-3  # a miss in the binding ratios
_STOCK_BINDS = 0.9  # a step between stock sizes leaves a binding ratio this far below 1
_RIVAL = 0.012  # a combination this close to the best is sized with the same care
_MOST_RIVALS = 3
_SPARE_SAMPLES = 4


@dataclass(frozen=True, eq=False)
class Proposal:
    """The best design under predicted effects."""

    candidate: Candidate
    effects: Effects
    sizing: Sizing
    compared: int  # combinations


@dataclass(frozen=True, eq=False)
class Proof:
    verdict: Verdict
    candidate: Candidate
    solved: int
    reused: int
    miss: float = 0.0  # of the proposal's binding ratios, as a fraction


def propose(study: Study, correction: Correction) -> Proposal:
    predictions: dict[Design, Solved] = {}

    def predict(design: Design) -> Solved:
        if design not in predictions:
            predictions[design] = Solved(correction.effects(Bridge.of(study, design)), "", False)
        return predictions[design]

    surfaces = _planes(study, correction)
    ranked = _ranked(study, surfaces)
    optima = []
    for combination, x, _ in _rivals(study, ranked):
        sizing = replace(combination.sizing(study, surfaces), margin=_FIRST_MARGIN)
        start = sizing.design(x)
        sizing = corrected(sizing, start, predict(start).effects)[0]
        best = best_of(local_optima(sizing, x, negligible=WORTH_ANOTHER))
        optima.append((sizing, with_thinner_plates(sizing, best)))
    settled = []
    for sizing, optimum in sorted(optima, key=lambda pair: pair[1].rank):
        settled.append(settle(sizing, optimum, predict))
        if settled[-1][0].candidate.feasible:
            break
    found, sizing = min(settled, key=lambda pair: ranking(pair[0].candidate))
    candidate = replace(found.candidate, verified=False, history=())
    compared = len({combination.choices for combination, _, _ in ranked})
    return Proposal(candidate, predict(candidate.design).effects, sizing, compared)


def prove(proposal: Proposal, store: Store) -> Proof:
    """What is returned is always a design that the shell model analysed, with its true ratios."""
    sizing, design = proposal.sizing, proposal.candidate.design
    study = sizing.study
    sizing = corrected(sizing, design, proposal.effects)[0]
    tried: list[tuple[Candidate, Verdict]] = []
    reused, misses = 0, []
    binds = _STOCK_BINDS if study.plates == "catalogue" else BINDING
    for left in reversed(range(MOST_SHELL_DESIGNS)):
        reused += store.get(key_of(solution_key(study, design), "effects")) is not None
        verdict = verdict_of(study, design, store)
        candidate = judge(study, design, Solved(verdict.effects, "", False))
        tried.append((candidate, verdict))
        sizing, miss, greatest = corrected(sizing, design, verdict.effects, binds)
        misses.append(miss)
        # More plate would not mend a check that the search does not heed, or can't meet.
        hopeless = greatest <= 0 or not proposal.candidate.feasible
        close = miss < _WORTH_ANOTHER_SOLVE and (len(tried) == 1 or sizing.margin <= _FIRST_MARGIN)
        if not left or ((candidate.feasible or hopeless) and close):
            break
        # The shifted surfaces miss by a small share of what they did. The last try allows for all
        # of it, unless there is a design to fall back on.
        may_fail = left > 1 or any(each.feasible for each, _ in tried)
        margin = AGREEMENT + miss / 5 if may_fail else 2 * sizing.margin + miss
        sizing = replace(sizing, margin=min(margin, MOST_MARGIN))
        design = _orderable(by_feasible_directions(sizing, sizing.variables(design), TRUST_RADIUS))
        if any(design == earlier.design for earlier, _ in tried):
            break
    best, verdict = min(tried, key=lambda pair: fewest_failures(pair[0]))
    history = tuple(Step("shell", each.objective, each.max_ratio) for each, _ in tried)
    best = replace(best, history=history if len(history) > 1 else ())
    return Proof(verdict, best, len(tried) - reused, reused, misses[0])


def _planes(study: Study, correction: Correction) -> Surfaces:
    """Planes will do, since they are shifted through a prediction before sizes are settled."""
    nominal, designs = sample_designs(study, inputs_by_block(study) + _SPARE_SAMPLES)
    first = Bridge.of(nominal, designs[0])
    bridges = [first, *(Bridge.of(nominal, design, like=first) for design in designs[1:])]
    effects = [correction.effects(bridge) for bridge in bridges]
    return fit_surfaces(nominal, designs, effects, fit_plane)[0]


_Sized = tuple[Combination, Array, float]  # with its variables and its objective


def _ranked(study: Study, surfaces: Surfaces) -> list[_Sized]:
    """Listed depths are taken as one range here."""
    search = partial(BlockwiseSearch, study, surfaces, SerialRunner())
    base = combinations.as_offered(study, depth_range(study))
    if combinations.has_free_arrangement(study):
        base = search(rearrange=True).finalists(base)[0][0]
    return [(each, found.x, found.total) for each, found in search().shortlist(base)]


def _rivals(study: Study, ranked: list[_Sized]) -> list[_Sized]:
    """Where depths are listed, each at those on either side of its own best."""
    close = [sized for sized in ranked if sized[2] <= (1 + _RIVAL) * ranked[0][2]][:_MOST_RIVALS]
    if isinstance(study.web_depths, Range):
        return close
    listed = np.sort(study.web_depths)
    rivals = []
    for combination, x, objective in close:
        best = np.exp(x[-1])
        sides = listed[listed <= best * 1.001][-1:], listed[listed >= best / 1.001][:1]
        for depth in np.union1d(*sides).tolist():
            at_depth = replace(combination, depth=Range(depth, depth))
            rivals.append((at_depth, np.append(x[:-1], np.log(depth)), objective))
    return rivals


def _orderable(optimum: Optimum) -> Design:
    sizing, x = optimum.sizing, optimum.solution.x
    return stock_design(sizing, x) if sizing.study.plates == "catalogue" else sizing.design(x)
