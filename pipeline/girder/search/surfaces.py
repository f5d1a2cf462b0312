"""Response surfaces of the force effects, one for each stage.

Moments and shears are smooth, and depend mostly on the blocks' stiffness ratios and weights. So
those are the inputs. Deflections and stresses are first multiplied by the stiffness or modulus
that they vary against. Grades change no stiffness, so one fit serves them all.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

import surrogate
from checks.arrays import Array
from checks.bridge import STEEL_UNIT_WEIGHT
from checks.code import design_code
from checks.girder import Effects, Girder
from checks.layout import Layout
from checks.loads import Stage
from checks.sections import Elastic
from checks.steels import fixed_yield
from pipeline.girder.search.reference import depth_range, reference_design, size_limits
from pipeline.girder.shell_model import LONG_TERM
from pipeline.girder.sizes import Pieces, girder_of, sizes_of
from pipeline.girder.study import Design, Grade, Study

NOMINAL = "nominal"
SEED = 2002
# How far a sample's sizes lie from the rule of thumb, as logarithms, in the order of SIZES.
SCATTER = np.array([0.35, 0.45, 0.25, 0.35, 0.5])
# Inputs are held within this many times the sampled range, where a polynomial still behaves.
REACH = 2.0


def sample_designs(study: Study, count: int | None = None) -> tuple[Study, list[Design]]:
    """A space-filling plan, and the study under which to solve it: one of a single steel."""
    depths = depth_range(study)
    scatter = np.tile(SCATTER, len(study.blocks))
    lower, upper = np.append(-scatter, depths.low), np.append(scatter, depths.high)
    limits = size_limits(study)
    designs = []
    for point in surrogate.sample(lower, upper, count or sample_count(study), SEED):
        depth = float(np.round(point[-1]))
        reference = reference_design(study, depth, NOMINAL)
        sizes = np.round(sizes_of(reference) * np.exp(point[:-1].reshape(-1, 5)), 1)
        designs.append(Pieces(study, reference.blocks).design(depth, np.clip(sizes, *limits)))
    return replace(study, grades={NOMINAL: Grade(fixed_yield(355.0))}), list(dict.fromkeys(designs))


def sample_count(study: Study) -> int:
    """One for each input, and some to spare for curvature and validation."""
    return inputs_by_block(study) + min(12 + 2 * len(study.blocks), 18)


def inputs_by_block(study: Study) -> int:
    return (4 if study.bridge.rules.erection_wind == "size" else 2) * len(study.blocks)


@dataclass(frozen=True, eq=False)
class StageSurface:
    stage: Stage
    columns: Mapping[str, slice]  # by effect
    surface: surrogate.Surface
    lowest: Array  # of the inputs
    highest: Array


@dataclass(frozen=True, eq=False)
class Surfaces:
    stages: tuple[StageSurface, ...]
    blocks: int
    layout: Layout

    def predict(self, girder: Girder) -> dict[str, Array]:
        effects = {}
        for fitted in self.stages:
            view = _StageView(girder, fitted.stage, self.blocks)
            inputs = np.clip(view.inputs(), fitted.lowest, fitted.highest)
            outputs = fitted.surface.predict(inputs.reshape(-1, inputs.shape[-1]))
            outputs = outputs.reshape(*inputs.shape[:-1], -1)
            for key, columns in fitted.columns.items():
                effects[key] = view.unscaled(key, outputs[..., columns])
        return effects

    def through(self, girder: Girder, effects: Effects) -> "Surfaces":
        """Shifted to pass through one design's solved effects."""
        predicted = self.predict(girder)
        stages = []
        for fitted in self.stages:
            view = _StageView(girder, fitted.stage, self.blocks)
            miss = view.outputs({key: effects[key] - predicted[key] for key in fitted.columns})
            shifted = replace(fitted.surface, mean=fitted.surface.mean + miss)
            stages.append(replace(fitted, surface=shifted))
        return replace(self, stages=tuple(stages))

    def on(self, layout: Layout) -> "Surfaces":
        """Interpolated to the check points of the same bridge with other block ends."""
        old, new = (points.x + 0.1 * points.side for points in (self.layout, layout))
        if np.array_equal(old, new):
            return self
        place = np.interp(new, old, np.arange(len(old)))
        stages = []
        for fitted in self.stages:
            places = {
                key: np.arange(span.start, span.stop)
                if key.startswith("reaction")
                else span.start + place
                for key, span in fitted.columns.items()
            }
            at = np.concatenate(list(places.values()))
            before, after, share = np.floor(at).astype(int), np.ceil(at).astype(int), at % 1
            mean, patterns = (
                values[..., before] * (1 - share) + values[..., after] * share
                for values in (fitted.surface.mean, fitted.surface.patterns)
            )
            surface = replace(fitted.surface, mean=mean, patterns=patterns)
            stages.append(replace(fitted, columns=_columns(places), surface=surface))
        return Surfaces(tuple(stages), self.blocks, layout)


@dataclass(frozen=True, eq=False)
class Validation:
    """Moments of each sample, (samples, cases, points), and their prediction without it."""

    solved: Array
    predicted: Array

    @property
    def error(self) -> float:
        """The mean error, as a fraction of the peak of the same case and design."""
        peaks = np.abs(self.solved).max(axis=-1, keepdims=True)
        loaded = peaks[..., 0] > 0
        return float((np.abs(self.predicted - self.solved)[loaded] / peaks[loaded]).mean())


def fit_surfaces(
    study: Study,
    designs: Sequence[Design],
    solved: Sequence[Effects],
    fitter: Callable[[Array, Array], surrogate.Fit] = surrogate.fit,
) -> tuple[Surfaces, Validation]:
    stage_of = {c.name: c.stage for c in design_code(study.code).static_cases(study.bridge)}
    girders = [girder_of(study, design) for design in designs]
    stages, moments, left_out = [], [], []
    for stage in get_args(Stage):
        keys = [
            k for k in sorted(solved[0]) if stage_of.get(k.split(".")[1], "short-term") == stage
        ]
        views = [_StageView(girder, stage, len(study.blocks)) for girder in girders]
        inputs = np.array([view.inputs() for view in views])
        outputs = np.array(
            [
                view.outputs({key: effects[key] for key in keys})
                for view, effects in zip(views, solved, strict=True)
            ]
        )
        if len(designs) == 1:  # every size is given, and one design is all that there is
            inputs, outputs = np.repeat(inputs, 2, axis=0), np.repeat(outputs, 2, axis=0)
        fit = fitter(inputs, outputs)
        columns = _columns({key: solved[0][key] for key in keys})
        beyond = (REACH - 1) * np.ptp(inputs, axis=0) / 2
        lowest, highest = inputs.min(axis=0) - beyond, inputs.max(axis=0) + beyond
        stages.append(StageSurface(stage, columns, fit.surface, lowest, highest))
        for key in (key for key in keys if key.startswith("moment.")):
            moments.append(outputs[:, columns[key]])
            left_out.append(fit.left_out[:, columns[key]])
    validation = Validation(np.stack(moments, axis=1), np.stack(left_out, axis=1))
    return Surfaces(tuple(stages), len(study.blocks), girders[0].layout), validation


def _columns(effects: Effects) -> dict[str, slice]:
    ends = np.cumsum([0, *map(len, effects.values())]).tolist()
    return {key: slice(ends[i], ends[i + 1]) for i, key in enumerate(effects)}


class _StageView:
    """A girder, or a batch, as one stage's surface sees it."""

    def __init__(self, girder: Girder, stage: Stage, blocks: int) -> None:
        self._girder, self._stage, self._blocks = girder, stage, blocks
        deck, pieces = girder.bridge.deck, girder.pieces
        self._section: Elastic = pieces.steel
        if stage != "steel" and deck.composite:
            ratio = deck.modular_ratio * (LONG_TERM if stage == "long-term" else 1)
            self._section = pieces.composite(deck.width / 2, deck.thickness, deck.haunch, ratio)
        shares = np.diff(girder.layout.splices) / girder.bridge.length
        self._stiffness: Array = 1 / (shares / self._section.inertia).sum(axis=-1, keepdims=True)

    def inputs(self) -> Array:
        bridge, pieces = self._girder.bridge, self._girder.pieces
        # Offset from 0, or the fit would take the rounding noise of equal blocks for a signal.
        by_piece = [1 + np.log(self._section.inertia / self._stiffness)]
        if self._stage == "steel":
            haunch = bridge.deck.unit_weight * self._girder.haunch_area
            by_piece.append(STEEL_UNIT_WEIGHT * pieces.steel.area + haunch)
            if bridge.rules.erection_wind == "size":
                by_piece.append(np.log(pieces.top_area * pieces.top_width**2))
                by_piece.append(np.log(pieces.bottom_area * pieces.bottom_width**2))
        elif bridge.deck.cracked_fraction and bridge.deck.composite:
            by_piece.append(np.log(pieces.steel.inertia / self._section.inertia))
        # The pieces past the blocks are their mirror images.
        by_block = [values[..., : self._blocks] for values in by_piece]
        whole = [np.log(self._stiffness), np.log(pieces.web_depth[..., :1])]
        return np.concatenate([*by_block, *whole], axis=-1)

    def outputs(self, effects: Effects) -> Array:
        return np.concatenate([values * self._scale(key) for key, values in effects.items()])

    def unscaled(self, key: str, outputs: Array) -> Array:
        return outputs / self._scale(key) if key.startswith(("deflection", "stress")) else outputs

    def _scale(self, key: str) -> Array | float:
        quantity, section, pieces = key.split(".")[0], self._section, self._girder.pieces
        if quantity == "deflection":
            return self._stiffness
        if not quantity.startswith("stress"):
            return 1.0
        if quantity == "stress_web_shear":
            by_piece = pieces.web_area
        elif quantity.endswith("top") and section is pieces.steel:
            by_piece = section.inertia / (pieces.web_top - section.axis)
        else:  # a composite section's axis may lie at its top flange, so its bottom serves both
            by_piece = section.inertia / section.axis
        return np.take(by_piece, self._girder.layout.piece, axis=-1)
