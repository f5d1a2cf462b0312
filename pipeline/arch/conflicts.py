"""Which limits can't be met, where, and which size bounds stand in the way.

Where the largest utilization is least, the multipliers single out the checks that hold it up, and
the gradient of those checks presses against the bounds that are to blame.
"""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array
from pipeline.arch.analysis import Check
from pipeline.arch.sizing import Sizing
from pipeline.search.sequential_lp import Found

_GUILTY = 2e-3  # of all the multipliers; a check that only the volume presses on has less
_FELT = 0.02  # of the largest pressure on a bound


@dataclass(frozen=True)
class Bound:
    key: str  # as the study spells it
    value: float
    segments: tuple[int, ...]  # none for the size that the whole rib shares


@dataclass(frozen=True)
class Conflict:
    check: Check
    bounds: tuple[Bound, ...]  # the one that matters most is first
    rivals: tuple[str, ...]  # the other rules, if this one can't be met only together with them


def conflicts_at(sizing: Sizing, found: Found) -> dict[str, Conflict]:
    """By rule."""
    jacobian = sizing.slopes(found.x)[1]
    rules = dict.fromkeys(check.rule for check in sizing.checks)
    by_rule = {rule: found.prices * sizing.rows_of(rule) for rule in rules}
    guilty = {rule: p for rule, p in by_rule.items() if p.sum() > _GUILTY * found.prices.sum()}
    return {
        rule: Conflict(
            sizing.checks[prices.argmax()],
            _bounds(sizing, found.x, prices @ jacobian),
            tuple(other for other in guilty if other != rule),
        )
        for rule, prices in guilty.items()
    }


def _bounds(sizing: Sizing, z: Array, gradient: Array) -> tuple[Bound, ...]:
    study, problem = sizing.study, sizing.problem
    pressures = {
        "min": np.maximum(gradient, 0) * (z <= problem.lower + 1e-6),
        "max": np.maximum(-gradient, 0) * (z >= problem.upper - 1e-6),
    }
    totals = {}
    for side, pressure in pressures.items():
        for row, owners in enumerate(sizing.owners):
            segments = np.flatnonzero(pressure[owners] > _FELT * pressure[owners].max())
            key = f"section.{study.shape.sizes[row]}.{side}"
            bound = Bound(
                key, getattr(study.sizes[row], side), tuple(segments.tolist()) * (row > 0)
            )
            totals[bound] = pressure[np.unique(owners)].sum()
    felt = [bound for bound in totals if totals[bound] > _FELT * max(totals.values())]
    return tuple(sorted(felt, key=lambda bound: -totals[bound]))
