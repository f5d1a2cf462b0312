"""Measuring a correction on bridges that were left out of its fit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from checks.arrays import Array
from checks.girder import Effects
from pipeline.girder.study import Study
from pipeline.prototype.correction import Bridge, Correction, peak_of
from pipeline.prototype.model import Accuracy, Errors
from pipeline.prototype.short_search import propose, prove
from pipeline.store import Store

# A full search may beat the short one. docs/prototype.md gives by how much it was seen to.
SEARCH_ALLOWANCE = 0.01


@dataclass(frozen=True, eq=False)
class Trial:
    bridge: Bridge
    predicted: Effects
    solved: Effects
    # Only a bridge that was designed has these, and only a feasible one the objectives.
    estimated: float | None = None
    verified: float | None = None
    solves: int = 0
    reused: int = 0
    miss: float = 0.0  # of the estimate's binding ratios

    @property
    def gap(self) -> float | None:
        return self.estimated / self.verified - 1 if self.estimated and self.verified else None


def try_design(job: tuple[Study, Correction, Store]) -> Trial:
    """Estimate and design one member as a user would."""
    study, correction, store = job
    proposal = propose(study, correction)
    estimate, proof = proposal.candidate, prove(proposal, store)
    bridge = Bridge.of(study, proof.candidate.design)
    both = estimate.feasible and proof.candidate.feasible
    return Trial(
        bridge,
        correction.effects(bridge),
        proof.verdict.effects,
        estimate.objective if both else None,
        proof.candidate.objective if both else None,
        proof.solved,
        proof.reused,
        proof.miss,
    )


def effect_errors(key: str, predicted: Effects, solved: Effects) -> Array:
    """At each place, as fractions of the peak. Empty where there is no load."""
    peak = peak_of(key, solved)
    return np.abs(predicted[key] - solved[key]) / peak if peak else np.empty(0)


def moment_errors(predicted: Effects, solved: Effects) -> Array:
    keys = [key for key in predicted if key.startswith("moment.")]
    return np.concatenate([effect_errors(key, predicted, solved) for key in keys])


def errors_of(parts: Sequence[Array]) -> Errors:
    errors = np.concatenate(parts)
    return Errors(float(errors.mean()), float(errors.max())) if errors.size else Errors(0.0, 0.0)


def accuracy_of(trials: Sequence[Trial]) -> Accuracy:
    moments = errors_of([moment_errors(trial.predicted, trial.solved) for trial in trials])
    by_effect = {
        key: errors_of([effect_errors(key, trial.predicted, trial.solved) for trial in trials])
        for key in sorted(trials[0].predicted)
    }
    gaps = [max(abs(trial.gap), trial.miss) for trial in trials if trial.gap is not None]
    band = max(gaps, default=moments.worst) + SEARCH_ALLOWANCE
    return Accuracy(len(trials), moments, by_effect, band)
