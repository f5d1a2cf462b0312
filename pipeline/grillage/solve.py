"""The collapse factor of a grillage: a test for a mechanism, the search, and a fresh check."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Index
from checks.bending_torsion import YieldRule
from pipeline.grillage.mechanism import Mechanism, mechanism_of
from pipeline.grillage.model import Model, end_flows, model_of
from pipeline.grillage.study import Study
from pipeline.search.limit import polygon
from pipeline.search.limit.balance import Balance
from pipeline.search.limit.cutting_plane import cutting_planes
from pipeline.search.limit.problem import LimitProblem, Round

LEAST_FACTOR = 1e-9
_TRACE = 1e-8  # a share of the loads so small that rounded coordinates explain it
_MOST_IMBALANCE = 1e-7
_RIGID = 1e6  # times the least plastic moment


@dataclass(frozen=True, eq=False)
class Outcome:
    study: Study
    model: Model
    lower: float
    upper: float
    forces: Array  # (members, 3), in equilibrium with `lower` times the loads
    mechanism: Mechanism
    loose: Index  # nodes that can deflect with no hinge; those that do, if the loads move any
    converged: bool = True
    rounds: Sequence[Round] = ()
    imbalance: float = 0.0

    @property
    def feasible(self) -> bool:
        return self.lower > LEAST_FACTOR

    @property
    def unstable(self) -> bool:
        return self.upper == 0

    @property
    def ratios(self) -> Array:
        """m at both ends, and t."""
        strengths = self.model.strengths
        return self.forces / np.where(strengths > 0, strengths, np.inf)

    @property
    def utilization(self) -> Array:
        """On the circle, at both ends."""
        return YieldRule().utilization(self.ratios[:, :2], self.ratios[:, 2:])


def solve(study: Study) -> Outcome:
    model = model_of(study)
    # A mechanism is a matter of geometry, which very unequal strengths would blur.
    matrix, scales = model.scaled(np.sign(model.strengths))
    balance, loads = Balance(matrix), model.loads[model.free]
    unresisted = balance.unresisted(scales * loads)
    if np.abs(unresisted).max() > _TRACE * np.abs(scales * loads).max():
        mechanism = mechanism_of(model, model.at_nodes(scales * unresisted), None)
        loose = np.flatnonzero(np.abs(mechanism.motion[:, 0]) > 1e-6)
        return Outcome(study, model, 0.0, 0.0, np.zeros_like(model.strengths), mechanism, loose)
    pushes = np.random.default_rng(0).normal(size=model.loads.shape) * [1, 0, 0]
    sway = model.at_nodes(balance.unresisted(pushes[model.free]))[:, 0]
    loose, loads = np.flatnonzero(np.abs(sway) > 1e-6), loads - unresisted / scales
    outcome = _collapse(study, model, model.strengths, loads, loose)
    # Members meant as rigid can swamp the rest in rounding. Weakening them is on the safe side.
    ceiling = _RIGID * model.strengths[:, 0].min()
    if outcome.converged or model.strengths.max() <= ceiling:
        return outcome
    weakened = _collapse(study, model, np.minimum(model.strengths, ceiling), loads, loose)
    return weakened if weakened.converged or weakened.lower > outcome.lower else outcome


def _collapse(study: Study, model: Model, strengths: Array, loads: Array, loose: Index) -> Outcome:
    rule = YieldRule(study.sides)
    matrix, scales = model.scaled(strengths)
    pairs = np.arange(matrix.shape[1]).reshape(-1, 3)[:, [0, 2, 1, 2]].reshape(-1, 2)
    problem = LimitProblem(matrix, scales * loads, pairs, rule, end_flows)
    if study.sides:
        tolerance, widening = polygon.TOLERANCE, 1 / float(np.cos(np.pi / study.sides))
        bracket, rounds = polygon.inscribed_polygon(problem)
    else:
        tolerance, widening = study.tolerance, 1.0
        bracket, rounds = cutting_planes(problem, tolerance)

    # Both bounds are proved again on the real grillage, in the study's units.
    lower, ratios = bracket.lower.factor, bracket.lower.forces.reshape(-1, 3)
    forces = np.where(np.abs(ratios) > 1e-14 * np.abs(ratios).max(), ratios, 0) * strengths
    imbalance = model.imbalance(lower, forces)
    if not imbalance <= _MOST_IMBALANCE:  # only no load and no forces are then safe for certain
        lower, forces, imbalance = 0.0, np.zeros_like(forces), 0.0
    mechanism = mechanism_of(model, model.at_nodes(scales * bracket.upper.motion), rule)
    upper = max(bracket.upper.factor, mechanism.factor, lower)
    converged = upper <= lower * (1 + tolerance) ** 0.5
    upper *= widening
    return Outcome(
        study, model, lower, upper, forces, mechanism, loose, converged, rounds, imbalance
    )
