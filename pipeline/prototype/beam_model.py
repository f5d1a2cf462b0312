"""A girder's force effects as a continuous beam, under the code's own loads.

A load off the bridge's axis is a symmetric part, which bends both girders alike, and a torque.
The torque is shared between the girders, bending in opposite senses, and the twisting deck.
The stored correction is to exactly these values. Any change here needs a new model format.
"""

from functools import cached_property
from typing import assert_never

import numpy as np

from checks import loads
from checks.arrays import Array, Index
from checks.bridge import STEEL_MODULUS, STEEL_POISSON, STEEL_UNIT_WEIGHT
from checks.code import design_code
from checks.girder import Girder, Stiffeners
from checks.loads import Influence, Quantity, Stage, StaticCase
from checks.sections import Elastic, ISection
from fem.continuous_beam import Beam, OpposedBeam
from pipeline.girder.influence import traffic_effects
from pipeline.girder.readings import SHEARS
from pipeline.girder.shell_model import (
    CONCRETE_POISSON,
    CROSS_BEAM_DEPTH,
    LONG_TERM,
    RESIDUAL_STIFFNESS,
)
from pipeline.girder.study import Study

STAGES: tuple[Stage, ...] = ("steel", "long-term", "short-term")
_SHEAR_MODULUS = STEEL_MODULUS / (2 * (1 + STEEL_POISSON))
_ELEMENTS = 24  # at least, in each span

ByStage = dict[Stage, dict[str, Array]]


def beam_effects(study: Study, girder: Girder, like: ByStage | None = None) -> ByStage:
    """Every effect that the checks read.

    Traffic's shear takes half the time and hardly varies with the plates, so it may be taken from
    `like`: the effects of the same bridge with other plates.
    """
    found = {s: StageBeam(study, girder, s).effects("shear" if like else None) for s in STAGES}
    return {stage: like[stage] | found[stage] for stage in STAGES} if like else found


class StageBeam:
    """One girder with half the deck. It deforms in shear, through its web."""

    def __init__(self, study: Study, girder: Girder, stage: Stage, twisted: bool = False) -> None:
        self._study, self._girder, self._stage = study, girder, stage
        self._bridge, self._layout = girder.bridge, girder.layout
        self._code = design_code(study.code)
        width, spacing = self._bridge.deck.width, self._bridge.girder_spacing
        # Opposed girders bend the deck in its own plane, as they would stretch this width of it.
        self._flange = width**3 / (6 * spacing**2) if twisted else width / 2
        reach = self._bridge.deck.cracked_fraction * np.array(self._bridge.spans)
        piers = self._layout.supports[1:-1]
        self._cracks = piers - reach[:-1], piers + reach[1:]
        ends = np.unique(np.concatenate([self._layout.splices, *self._cracks]))
        middles = (ends[1:] + ends[:-1]) / 2
        section, plates = self._section(middles), self._plates(middles)
        stiffness = [ends[1:], STEEL_MODULUS * section.inertia, _SHEAR_MODULUS * plates.web_area]
        if twisted:
            deck = self._bridge.deck
            lever = plates.web_top + deck.haunch + deck.thickness / 2 - section.axis
            in_plan = 5 / 6 * self._deck_shear_modulus(middles) * deck.thickness * width
            stiffness += [STEEL_MODULUS * section.area, lever, 2 * in_plan / spacing**2]
        spans, form = self._bridge.spans, OpposedBeam if twisted else Beam
        self._beam = form(spans, np.column_stack(stiffness), self._layout.x, min(spans) / _ELEMENTS)

    def effects(self, without: Quantity | None = None) -> dict[str, Array]:
        effects: dict[str, Array] = {}
        for case in self._code.static_cases(self._bridge):
            if case.stage == self._stage and not case.advisory:
                effects |= self._static(case)
        if self._stage == "short-term":
            symmetric = self._study.symmetric
            effects |= traffic_effects(
                self._code, self._girder, self._influence, symmetric, without
            )[0]
        return effects

    def _static(self, case: StaticCase) -> dict[str, Array]:
        layout = self._layout
        intensity = np.asarray(sum(map(self._intensity, case.loads)))
        effects = {}
        for quantity in case.quantities:
            if quantity.startswith("lateral"):
                effects[f"{quantity}.{case.name}"] = self._lateral(quantity, intensity)
                continue
            source, factor = self._source(quantity)
            values = self._beam.effect(source, intensity, layout.x, layout.side)
            if loads.SteelWeight() in case.loads:
                values = values + self._cross_beams(source)
            if quantity == "stress_web_shear":
                factor = 1 / self._girder.section.web_area
            effects[f"{quantity}.{case.name}"] = factor * values
        return effects

    def _lateral(self, quantity: Quantity, wind: Array) -> Array:
        """The four flanges bend together in plan. The cross beams add little as a frame."""
        layout, pieces = self._layout, self._girder.pieces
        top = pieces.top_area * pieces.top_width**2
        both = top + pieces.bottom_area * pieces.bottom_width**2
        stiffness = np.column_stack([layout.splices[1:], both])
        plan = Beam(self._bridge.spans, stiffness, self._beam.x, np.inf)
        share = top / both if quantity == "lateral_top" else 1 - top / both
        return np.asarray(plan.effect("moment", wind / 2, layout.x) * share[layout.piece])

    def _influence(self, quantity: Quantity, at: Index) -> Influence:
        layout, twisted = self._layout, self._twisted
        places = (layout.supports if quantity == "reaction" else layout.x)[at]
        y = np.array([-0.5, 0.5]) * self._bridge.deck.width
        lever = -y / self._bridge.girder_spacing
        opposed = twisted._lines(quantity)[at]
        opposed = opposed - opposed @ twisted._relief
        step = None
        if quantity in SHEARS:
            # A cut through half the bridge holds the force along the twisted deck's edge.
            in_cut = self._bridge.girder_spacing / (2 * self._bridge.deck.width)
            opposed += (1 - in_cut) * self._beam.left_of(places, layout.side[at]) @ twisted._relief
            step = 0.5 + lever
        values = self._lines(quantity)[at, :, None] / 2 + opposed[..., None] * lever
        return Influence(quantity, places, self._beam.x, y, values, step)

    def _lines(self, quantity: Quantity) -> Array:
        source, factor = self._source(quantity)
        return factor[..., None] * self._beam.lines(source, self._layout.x, self._layout.side)

    @cached_property
    def _twisted(self) -> "StageBeam":
        return StageBeam(self._study, self._girder, self._stage, twisted=True)

    @cached_property
    def _relief(self) -> Array:
        deck = self._bridge.deck
        torsion = self._deck_shear_modulus(self._beam.middles) * deck.width * deck.thickness**3 / 3
        return self._beam.relief(2 * torsion / self._bridge.girder_spacing**2)

    def _deck_shear_modulus(self, x: Array) -> Array:
        """Huber's where the deck is cracked, as in the shell model."""
        deck = self._bridge.deck
        along = deck.modular_ratio / self._modular_ratio(x)
        along = along if deck.composite else np.full(len(along), RESIDUAL_STIFFNESS)
        return np.sqrt(along) * STEEL_MODULUS / deck.modular_ratio / (2 + 2 * CONCRETE_POISSON)

    def _source(self, quantity: Quantity) -> tuple[str, Array]:
        """The beam's own effect behind a quantity, and the factor on it at each check point."""
        plates = self._girder.section
        if quantity == "stress_web_shear" or not quantity.startswith("stress"):
            return quantity.removeprefix("stress_web_"), np.array(1.0)
        height = {
            "stress_top": plates.web_top + plates.top_thickness / 2,
            "stress_web_top": plates.web_top,
            "stress_web_bottom": plates.bottom_thickness,
            "stress_bottom": plates.bottom_thickness / 2,
        }[quantity]
        section = self._section(self._layout.x + 0.1 * self._layout.side)
        return "moment", (section.axis - height) / section.inertia

    def _intensity(self, load: loads.Load) -> Array | float:
        deck, beam = self._bridge.deck, self._beam
        match load:
            case loads.SteelWeight():
                return self._steel_weight[self._piece(beam.middles)] + self._bridge.loads.extra_dc1
            case loads.WetDeck(start, end):
                haunch = self._girder.haunch_area[self._piece(beam.middles)]
                area = deck.width / 2 * deck.thickness + haunch
                return beam.stretch(deck.unit_weight * area, start, end)
            case loads.GirderLine(intensity, start, end):
                return beam.stretch(intensity, start, end)
            case loads.EdgeLine(intensity):
                return intensity
            case loads.RoadwayPressure(pressure):
                return pressure * deck.roadway / 2
            case loads.Wind(pressure):
                return pressure * self._plates(beam.middles).depth
            case _:
                assert_never(load)

    @cached_property
    def _steel_weight(self) -> Array:
        """By piece, with its stiffeners spread along it."""
        girder, layout = self._girder, self._layout
        sizes, pieces = self._stiffeners, girder.pieces
        counted = np.interp(layout.splices, layout.stiffeners, np.arange(len(layout.stiffeners)))
        upright = sizes.transverse_width * sizes.transverse_thickness * pieces.web_depth
        area = pieces.steel.area + upright * np.diff(counted) / np.diff(layout.splices)
        return np.asarray(STEEL_UNIT_WEIGHT * (area + len(self._rib_levels) * self._rib_area))

    def _cross_beams(self, source: str) -> Array:
        """The effect of half their weight, whose count jumps as a span grows."""
        layout, section = self._layout, self._study.cross_beam
        depth = section.depth or CROSS_BEAM_DEPTH * float(self._girder.pieces.web_depth[0])
        area = depth * section.web_thickness + 2 * section.flange_width * section.flange_thickness
        lines = self._beam.lines(source, layout.x, layout.side)
        total = lines[:, np.searchsorted(self._beam.middles, layout.braces)].sum(axis=1)
        if source == "shear":
            total = total - (layout.bay + 1)
        return np.asarray(STEEL_UNIT_WEIGHT * area * self._bridge.girder_spacing / 2 * total)

    def _piece(self, x: Array) -> Index:
        return np.searchsorted(self._layout.splices[1:-1], x)

    def _plates(self, x: Array) -> ISection:
        return self._girder.pieces.take(self._piece(x))

    def _section(self, x: Array) -> Elastic:
        plates, deck = self._plates(x), self._bridge.deck
        section = plates.steel
        if self._stage != "steel" and deck.composite:
            ratio = self._modular_ratio(x)
            section = plates.composite(self._flange, deck.thickness, deck.haunch, ratio)
        for level in self._rib_levels if self._girder.longitudinal_stiffeners.any() else ():
            height = plates.bottom_thickness + level * plates.web_depth
            section = section.plus(self._rib_area[self._piece(x)], height)
        return section

    @property
    def _rib_levels(self) -> tuple[float, ...]:
        """Near the edges of the web that bending compresses."""
        return (0.2, 0.8) if len(self._bridge.spans) > 1 else (0.8,)

    @cached_property
    def _stiffeners(self) -> Stiffeners:
        return self._code.stiffeners(self._girder)

    @cached_property
    def _rib_area(self) -> Array:
        """By piece: of the longitudinal stiffeners at each level."""
        sizes = self._stiffeners
        each = sizes.longitudinal_width * sizes.longitudinal_thickness
        return np.asarray(self._girder.longitudinal_stiffeners * each)

    def _modular_ratio(self, x: Array) -> Array:
        deck = self._bridge.deck
        whole = deck.modular_ratio * (LONG_TERM if self._stage == "long-term" else 1)
        cracked = ((x[:, None] > self._cracks[0]) & (x[:, None] < self._cracks[1])).any(axis=1)
        return np.where(cracked, 1 / max(deck.reinforcement_ratio, 1e-9), whole)
