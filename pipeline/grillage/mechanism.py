"""The hinges of a motion, and its work equation, worked afresh in the study's own units."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Index
from checks.bending_torsion import YieldRule, twist_shares
from pipeline.grillage.model import Model

_NOISE = 1e-13  # of the largest value of its kind


@dataclass(frozen=True, eq=False)
class Mechanism:
    """The largest deflection is 1. Hinges are in the order of their work, largest first."""

    motion: Array  # (nodes, 3)
    members: Index  # of each hinge
    ends: Index  # 0 at `from`, 1 at `to`
    rotations: Array  # sagging positive
    twists: Array
    works: Array
    load_work: float  # of the unfactored loads

    @property
    def factor(self) -> float:
        return float(self.works.sum() / self.load_work)


def mechanism_of(model: Model, motion: Array, rule: YieldRule | None) -> Mechanism:
    """Without a rule, the motion is known to be rigid and has no hinge."""
    motion = motion / np.abs(motion[:, 0]).max()
    strains = (model.equilibrium.T @ motion.ravel()).reshape(-1, 3)
    turn = np.abs(motion[:, 1:]).max() + np.abs(strains).max()
    strains = _cleaned(strains, turn)
    weighted = strains * model.strengths
    shares = twist_shares(weighted[:, :2], weighted[:, 2])
    works = rule.work(weighted[:, :2], shares * weighted[:, 2:]) if rule else np.zeros_like(shares)
    # Rounded, so that equal hinges keep the order of their members.
    order = np.argsort(-np.round(works / (works.max() or 1), 12), axis=None, kind="stable")
    members, ends = np.divmod(order[works.ravel()[order] > 1e-12 * works.sum()], 2)
    return Mechanism(
        _cleaned(motion, np.array([1, turn, turn])),
        members,
        ends,
        strains[members, ends],
        _cleaned((shares * strains[:, 2:])[members, ends], turn),
        works[members, ends],
        float(np.sum(model.loads * motion)),
    )


def _cleaned(values: Array, size: Array | float) -> Array:
    return np.where(np.abs(values) > _NOISE * size, values, 0.0)
