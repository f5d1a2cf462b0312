"""A plain continuous beam, to give the checks force effects without the shell model.

It has no shear deformation, as in published examples. `lever_rule` spreads its influence lines
across a deck, and `beam_effects` gives all that a code's checks read.
"""

from dataclasses import fields, replace

import numpy as np

from checks import loads
from checks.bridge import STEEL_MODULUS, STEEL_UNIT_WEIGHT
from checks.sections import ISection
from fem.continuous_beam import Beam


def lever_rule(quantity, at, x, lines, girder_spacing, deck_width, ny=13):
    """Surfaces for the girder at negative y. An infinite spacing gives it half of every load."""
    y = np.linspace(-deck_width / 2, deck_width / 2, ny)
    share = 0.5 - y / girder_spacing
    step = share if quantity == "shear" else None
    return loads.Influence(quantity, np.asarray(at, float), x, y, lines[:, :, None] * share, step)


def beam_effects(girder, code, step=None):
    """`Effects` for every static case and traffic case of `code`. A batch is solved one by one."""
    batch = girder.pieces.web_depth.shape[:-1]
    if batch:
        each = [beam_effects(_one(girder, index), code, step) for index in np.ndindex(batch)]
        return {key: np.reshape([e[key] for e in each], (*batch, -1)) for key in each[0]}
    stages = {name: Stage(girder, name, step) for name in ("steel", "long-term", "short-term")}
    effects = {}
    for case in code.static_cases(girder.bridge):
        for quantity in case.quantities:
            effects[f"{quantity}.{case.name}"] = stages[case.stage].effect(quantity, case.loads)
    for quantity in code.traffic_quantities:
        influence = stages["short-term"].influence(quantity)
        for name, envelope in code.traffic(girder.bridge, influence).items():
            effects[f"{quantity}.{name}"] = envelope.values
    return effects


def _one(girder, index):
    plates = (getattr(girder.pieces, field.name)[index] for field in fields(ISection))
    return replace(girder, pieces=ISection(*plates))


class Stage:
    """One girder, with half the deck, at one stage."""

    def __init__(self, girder, name, step=None):
        self.girder, self.name = girder, name
        self.bridge, self.layout = girder.bridge, girder.layout
        reach = self.bridge.deck.cracked_fraction * np.array(self.bridge.spans)
        piers = self.layout.supports[1:-1]
        self.cracks = piers - reach[:-1], piers + reach[1:]
        ends = np.unique(np.concatenate([self.layout.splices, *self.cracks]))
        inertia = self._elastic((ends[1:] + ends[:-1]) / 2).inertia
        stiffness = np.column_stack([ends[1:], STEEL_MODULUS * inertia])
        step = step or min(self.bridge.spans) / 50
        self.beam = Beam(self.bridge.spans, stiffness, self.layout.x, step)

    def _plates(self, x):
        return self.girder.pieces.take(np.searchsorted(self.layout.splices[1:-1], x))

    def _elastic(self, x):
        plates, deck = self._plates(x), self.bridge.deck
        if self.name == "steel" or not deck.composite:
            return plates.steel
        ratio = deck.modular_ratio * (3 if self.name == "long-term" else 1)
        cracked = ((x[:, None] > self.cracks[0]) & (x[:, None] < self.cracks[1])).any(axis=1)
        ratio = np.where(cracked, 1 / max(deck.reinforcement_ratio, 1e-9), ratio)
        return plates.composite(deck.width / 2, deck.thickness, deck.haunch, ratio)

    def _intensity(self, load):
        deck, plates = self.bridge.deck, self._plates(self.beam.middles)
        match load:
            case loads.SteelWeight():
                return STEEL_UNIT_WEIGHT * plates.steel.area + self.bridge.loads.extra_dc1
            case loads.WetDeck(start, end):
                haunch = plates.top_width * np.maximum(deck.haunch - plates.top_thickness, 0)
                area = deck.width / 2 * deck.thickness + haunch
                return self.beam.stretch(deck.unit_weight * area, start, end)
            case loads.GirderLine(intensity, start, end):
                return self.beam.stretch(intensity, start, end)
            case loads.EdgeLine(intensity):
                return intensity
            case loads.RoadwayPressure(pressure):
                return pressure * deck.roadway / 2
            case loads.Wind():
                return 0.0
        raise TypeError(load)

    def _source(self, quantity):
        """The beam's own effect behind `quantity`, and the factor on it at each check point."""
        plates = self.girder.section
        if quantity == "stress_web_shear":
            return "shear", 1 / plates.web_area
        if not quantity.startswith("stress"):
            return quantity, np.ones(1)
        height = {
            "stress_top": plates.web_top + plates.top_thickness / 2,
            "stress_web_top": plates.web_top,
            "stress_web_bottom": plates.bottom_thickness,
            "stress_bottom": plates.bottom_thickness / 2,
        }[quantity]
        return "moment", self._elastic(self.layout.x + 0.1 * self.layout.side).stress(1.0, height)

    def _lateral(self, quantity, applied):
        """Wind on a flange that is continuous over cross beams which do not sway."""
        pressure = sum(load.pressure for load in applied if isinstance(load, loads.Wind))
        if not pressure or (quantity == "lateral_top" and self.name != "steel"):
            return np.zeros_like(self.layout.x)
        bay = np.diff(self.layout.braces)[self.layout.bay]
        along = self.layout.x - self.layout.braces[self.layout.bay]
        return pressure * self.girder.section.depth / 2 * (along * (bay - along) / 2 - bay**2 / 12)

    def effect(self, quantity, applied):
        if quantity.startswith("lateral"):
            return self._lateral(quantity, applied)
        source, factor = self._source(quantity)
        intensity = sum(self._intensity(load) for load in applied)
        return factor * self.beam.effect(source, intensity, self.layout.x, self.layout.side)

    def influence(self, quantity):
        source, factor = self._source(quantity)
        at = self.layout.supports if quantity == "reaction" else self.layout.x
        lines = self.beam.lines(source, at, self.layout.side)
        if quantity == "stress_web_shear":  # only shear has a step, so this one is a steep ramp
            lines = lines - (self.beam.x < at[:, None] + 0.1 * self.layout.side[:, None])
        widths = self.bridge.girder_spacing, self.bridge.deck.width
        return lever_rule(quantity, at, self.beam.x, factor[:, None] * lines, *widths)
