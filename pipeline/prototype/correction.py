"""What the shell model adds to the beam model, as a fitted share of each effect's peak.

The share is kept at stations that lie evenly between supports and splices, so that bridges of any
span have the same ones. Any change to them, or to the inputs, needs a new model format.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import ceil

import numpy as np

import surrogate
from checks.arrays import Array
from checks.girder import Effects, Girder
from checks.layout import Layout
from checks.loads import Stage
from pipeline.girder.shell_model import LONG_TERM
from pipeline.girder.sizes import girder_of
from pipeline.girder.study import Design, Study
from pipeline.prototype.beam_model import ByStage, beam_effects

_STATIONS_IN_SPAN = 24
_LEAST_PEAK = 0.25  # of the greatest among the effects that are akin
_BESIDE = 0.1  # mm, to tell the two sides of a jump apart


@dataclass(frozen=True, eq=False)
class Bridge:
    """A sized member of a family, with its effects as a beam."""

    study: Study
    girder: Girder
    beam: ByStage

    @classmethod
    def of(cls, study: Study, design: Design, like: "Bridge | None" = None) -> "Bridge":
        girder = girder_of(study, design)
        return cls(study, girder, beam_effects(study, girder, like.beam if like else None))


@dataclass(frozen=True, eq=False)
class StageCorrection:
    keys: tuple[str, ...]  # the effects, in the order of the surface's outputs
    surface: surrogate.Surface
    lowest: Array  # of the samples' inputs
    highest: Array


@dataclass(frozen=True, eq=False)
class Correction:
    intervals: tuple[int, ...]  # between stations, from each support or splice to the next
    stages: Mapping[Stage, StageCorrection]

    def effects(self, bridge: Bridge) -> dict[str, Array]:
        effects: dict[str, Array] = {}
        for stage, fitted in self.stages.items():
            inputs = np.clip(inputs_of(bridge, stage), fitted.lowest, fitted.highest)
            shares = fitted.surface.predict(inputs[None])[0]
            effects |= corrected(bridge, stage, self.intervals, shares)
        return effects

    def overreach(self, bridge: Bridge) -> float:
        """How far any input lies beyond the samples', as a share of their range."""
        beyond = []
        for stage, fitted in self.stages.items():
            inputs, width = inputs_of(bridge, stage), fitted.highest - fitted.lowest
            outside = np.maximum(fitted.lowest - inputs, inputs - fitted.highest)
            beyond.append((outside / np.maximum(width, 0.1)).max())
        return max(float(max(beyond)), 0.0)


def intervals_of(layout: Layout) -> tuple[int, ...]:
    places = np.interp(marks_of(layout), layout.supports, np.arange(len(layout.supports)))
    return tuple(ceil(_STATIONS_IN_SPAN * share - 1e-6) for share in np.diff(places))


def marks_of(layout: Layout) -> Array:
    return np.unique(np.round(np.append(layout.supports, layout.splices), 3))


def inputs_of(bridge: Bridge, stage: Stage) -> Array:
    inputs = shape_of(bridge.study, bridge.girder, stage)
    if stage != "short-term":
        return inputs
    # The traffic that the bridge carries jumps with the count of lanes, and so does its torsion.
    carried = bridge.beam[stage]["reaction.ll_max"].sum() / bridge.girder.bridge.length
    return np.append(inputs, np.log(carried))


def shape_of(study: Study, girder: Girder, stage: Stage) -> Array:
    """Logarithms all, of ratios where mechanics says that only a ratio matters."""
    blocks = len(study.blocks)
    whole, pieces, layout = girder.bridge, girder.pieces, girder.layout
    deck, section = whole.deck, pieces.steel
    if stage != "steel" and deck.composite:
        ratio = deck.modular_ratio * (LONG_TERM if stage == "long-term" else 1)
        section = pieces.composite(deck.width / 2, deck.thickness, deck.haunch, ratio)
    shares = np.diff(layout.splices) / whole.length
    stiffness = 1 / (shares / section.inertia).sum()
    spans = whole.spans[: (len(whole.spans) + 1) // 2] if study.symmetric else whole.spans
    values = [
        *spans,
        whole.girder_spacing,
        deck.width,
        pieces.web_depth[0],
        shares @ pieces.web_thickness,
        shares @ (pieces.top_area / pieces.bottom_area),
        stiffness,
        *(2 * section.inertia[:blocks] / stiffness),  # not about 0, where noise seems a signal
    ]
    return np.asarray(np.log(np.array(values)))


def shares_of(bridge: Bridge, stage: Stage, intervals: Sequence[int], solved: Effects) -> Array:
    """The outputs to fit, for one bridge that the shell model solved."""
    beam, layout = bridge.beam[stage], bridge.girder.layout
    points, stations = _points(layout), _stations(layout, intervals)
    shares = []
    for key in sorted(beam):
        missed = (solved[key] - beam[key]) / (peak_of(key, beam) or np.inf)
        shares.append(missed if _at_supports(key) else np.interp(stations, points, missed))
    return np.concatenate(shares)


def corrected(
    bridge: Bridge, stage: Stage, intervals: Sequence[int], shares: Array
) -> dict[str, Array]:
    beam, layout = bridge.beam[stage], bridge.girder.layout
    points, stations = _points(layout), _stations(layout, intervals)
    effects = {}
    for key in sorted(beam):
        own, shares = np.split(shares, [len(layout.supports if _at_supports(key) else stations)])
        own = own if _at_supports(key) else np.interp(points, stations, own)
        effects[key] = beam[key] + own * peak_of(key, beam)
    return effects


def peak_of(key: str, effects: Effects) -> float:
    """Its own, unless that is next to nothing, as hogging is in a simple span."""
    akin = (np.abs(values).max() for other, values in effects.items() if _kin(other) == _kin(key))
    return float(max(np.abs(effects[key]).max(), _LEAST_PEAK * max(akin)))


@cache
def _kin(key: str) -> tuple[str, str]:
    """Both sides of an envelope are akin, as are a load's lanes, and a load's stresses."""
    quantity, case = key.split(".")
    return quantity.partition("_")[0], case.partition("_")[0]


def _at_supports(key: str) -> bool:
    return key.startswith("reaction.")


def _points(layout: Layout) -> Array:
    return layout.x + _BESIDE * layout.side


def _stations(layout: Layout, intervals: Sequence[int]) -> Array:
    stretches = zip(pairwise(marks_of(layout)), intervals, strict=True)
    return np.concatenate([np.linspace(a + _BESIDE, b - _BESIDE, n + 1) for (a, b), n in stretches])
