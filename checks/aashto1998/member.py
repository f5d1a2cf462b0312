"""The girder with this edition's effective width (4.6.2.6) and hybrid factor (6.10.4.3.1)."""

from functools import cached_property

import numpy as np

from checks.aashto.clauses import fatigue, web
from checks.aashto.clauses.curves import ramp
from checks.aashto.member import Member
from checks.aashto.sheet import Place, Sheet
from checks.aashto.traffic import HL93
from checks.aashto1998 import clauses
from checks.arrays import Array, Mask
from checks.girder import Effects, Girder
from checks.sections import Elastic

GREATEST_COMPACT_YIELD = 345.0


class Member1998(Member):
    def __init__(self, girder: Girder, effects: Effects) -> None:
        super().__init__(girder, effects)
        s, deck = self.plates, self.deck
        # By piece, as are `bars`. `deck_area` and `bar_area` remain those of half the deck.
        self.beff, hogging = map(self._effective_width, self._effective_spans())
        self.bars = deck.reinforcement_ratio * deck.thickness * hogging * deck.composite
        if deck.composite:
            self.long = s.composite(self.beff, deck.thickness, deck.haunch, 3 * deck.modular_ratio)
            self.short = s.composite(self.beff, deck.thickness, deck.haunch, deck.modular_ratio)
            self.cracked = s.with_bars(self.bars, self.bar_height)
        self._factors: dict[Elastic, Array] = {}

    def _effective_spans(self) -> tuple[Array, Array]:
        """By point: between the points of contraflexure in its span, and round its nearest pier.

        Taken from the spans alone, and a little short of what a prismatic beam gives.
        """
        spans, at = np.array(self.bridge.spans), self.stations
        if len(spans) == 1:
            return at.span_length, at.span_length
        outer = np.isin(self.layout.span, (0, len(spans) - 1))
        pier = np.clip(at.support, 1, len(spans) - 1)
        return np.where(outer, 0.7, 0.5) * at.span_length, 0.2 * (spans[pier - 1] + spans[pier])

    def _effective_width(self, Le: Array) -> Array:
        s, bridge = self.plates, self.bridge
        plates = self.deck.thickness, s.web_thickness, s.top_width
        shortest = self.stations.pieces.least(Le)
        return clauses.effective_width(shortest, *plates, bridge.girder_spacing, bridge.overhang)

    @cached_property
    def may_yield(self) -> Mask:
        """By piece: whether it can be compact (6.10.4.1.1)."""
        s = self.plates
        strongest = np.maximum(np.maximum(s.top_yield, s.bottom_yield), s.web_yield)
        return (strongest <= GREATEST_COMPACT_YIELD) & ~self.stiffened

    @cached_property
    def lateral_inertia(self) -> Array:
        """Iy of the steel, by piece."""
        own = self.plates.web_area * self.plates.web_thickness**2 / 12
        return self.top.lateral_inertia + self.bottom.lateral_inertia + own

    @cached_property
    def cycles(self) -> Array:
        """N at each point (6.6.1.2.5)."""
        at, lanes = self.stations, int(self.deck.roadway // HL93.lane_width)
        from_piers = np.abs(self.layout.x[:, None] - self.layout.supports[1:-1])
        near = from_piers.min(axis=1, initial=np.inf) <= at.span_length / 10 + 1e-6
        per_truck = np.where(at.span_length <= 12_200, 2.0, np.where(near, 1.5, 1.0))
        adtt = fatigue.single_lane_share(lanes) * self.bridge.loads.adtt
        return np.asarray(fatigue.cycles(adtt, per_truck))

    def _sags(self, section: Elastic) -> bool:
        return self.deck.composite and section is self.short

    def hybrid_factor(self, section: Elastic) -> Array:
        if not self.hybrid:
            return np.ones_like(section.axis)
        if section not in self._factors:
            self._factors[section] = (
                self._sagging_Rh() if self._sags(section) else self._Rh(section)
            )
        return self._factors[section]

    def _sagging_Rh(self) -> Array:
        s = self.plates
        psi, rho = (
            np.minimum(self.short.axis / s.depth, 1),
            np.minimum(s.web_yield / s.bottom_yield, 1),
        )
        return np.asarray(clauses.sagging_hybrid_factor(s.web_area / s.bottom_area, psi, rho))

    def _Rh(self, section: Elastic) -> Array:
        """The lesser of the code's two formulas near mid-web, so that there is no step between."""
        s, terms = self.plates, self._hybrid_terms(section)
        general = terms["Myr"] / terms["My"]
        # The 10th edition's formula is this one, with the whole web over both flanges.
        central = web.hybrid_factor(
            s.web_depth, s.web_thickness, terms["Af"], s.web_yield, terms["fn"]
        )
        return general - np.maximum(general - central, 0.0) * (1 - ramp(terms["offset"], 0.1, 0.12))

    def _hybrid_terms(self, section: Elastic) -> dict[str, Array]:
        s = self.plates
        gradients = (f.strength / np.maximum(f.lever(section), 1.0) for f in self.flanges)
        gradient = np.minimum(*gradients)  # of stress, as the first flange yields
        Myr = My = gradient * section.inertia
        for flange in self.flanges:
            Dn = np.maximum(flange.web_depth(section), 0.0)
            Myr = Myr - clauses.web_yield_loss(gradient * Dn, Dn, s.web_thickness, s.web_yield)
        return {
            "My": My,
            "Myr": Myr,
            "Af": section.area - s.web_area,
            "fn": np.minimum(s.top_yield, s.bottom_yield),
            "offset": np.abs(self.bottom.web_depth(section) / s.web_depth - 0.5),
        }

    def hybrid_sheet(self, place: Place, section: Elastic) -> Sheet:
        s, piece = self.plates, place.among(self.layout.piece)
        if piece(self.hybrid_factor(section)) == 1:
            return piece.sheet(Rh=1.0)
        sheet = piece.sheet(D=s.web_depth, tw=s.web_thickness, Fyw=s.web_yield)
        sheet += Sheet(("rho = min(Fyw/fn, 1)",))
        if self._sags(section):
            return sheet + piece.sheet(
                "beta = D*tw/Afn",
                "Rh = 1 - beta*psi*(1 - rho)^2*(3 - psi + rho*psi)/(6 + beta*psi*(3 - psi))",
                Afn=s.bottom_area,
                fn=s.bottom_yield,
                psi=np.minimum(section.axis / s.depth, 1),
            )
        return sheet + piece.sheet(
            "beta = 2*D*tw/Af",
            "Rh1 = (12 + beta*(3*rho - rho^3))/(12 + 2*beta)",
            "Rh = Myr/My - max(Myr/My - Rh1, 0)*min(max((0.12 - offset)/0.02, 0), 1)",
            **self._hybrid_terms(section),
        )
