"""A girder as the clauses see it: its four elastic sections and its two flanges (6.10.1.1)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checks.aashto.clauses import web
from checks.aashto.sheet import Place, Sheet
from checks.arrays import Array, Index, Mask, Real
from checks.bridge import STEEL_MODULUS
from checks.girder import Effects, Girder
from checks.sections import Elastic
from checks.stations import stations

E = STEEL_MODULUS
SAGGING, HOGGING = 1, -1
# Of the web's depth, from the compression flange to a longitudinal stiffener.
STIFFENER_LEVEL = 0.2
# Above 70 ksi the code gives no resistance beyond first yield.
GREATEST_PLASTIC_YIELD = 485.0


@dataclass(frozen=True, eq=False)
class Flange:
    """By piece."""

    name: str
    sense: int  # of the bending that compresses it
    width: Array
    thickness: Array
    strength: Array
    area: Array
    face: Array  # the height of its outer face
    edge: Array  # the height of the web's edge
    piece: Index  # of each check point

    def lever(self, section: Elastic) -> Array:
        return self.sense * (self.face - section.axis)

    def web_depth(self, section: Elastic) -> Array:
        """From the neutral axis to this flange."""
        return self.sense * (self.edge - section.axis)

    @cached_property
    def lateral_modulus(self) -> Array:
        return self.area * self.width / 6

    @cached_property
    def lateral_inertia(self) -> Array:
        return self.lateral_modulus * self.width / 2

    @cached_property
    def yield_at_points(self) -> Array:
        return self.strength.take(self.piece, axis=-1)

    @cached_property
    def lateral_modulus_at_points(self) -> Array:
        return self.lateral_modulus.take(self.piece, axis=-1)


class Member:
    """Sections and flanges run over the pieces; `gather` takes them to the check points."""

    def __init__(self, girder: Girder, effects: Effects) -> None:
        self.girder, self.effects = girder, effects
        self.bridge, self.layout = girder.bridge, girder.layout
        self.deck = deck = girder.bridge.deck
        self.stations = stations(girder.layout)
        self.axes = max([girder.pieces.web_depth.ndim, *(e.ndim for e in effects.values())])
        self.stiffened: Mask = np.asarray(girder.longitudinal_stiffeners) > 0
        self.any_stiffened = bool(self.stiffened.any())

        given = girder.pieces
        # 6.10.1.3 counts no more than 120% of the weaker flange's yield in the web.
        usable = 1.2 * np.minimum(given.top_yield, given.bottom_yield)
        self.plates = s = replace(given, web_yield=np.minimum(given.web_yield, usable))
        self.hybrid = bool((s.web_yield < np.maximum(s.top_yield, s.bottom_yield)).any())
        top = s.top_width, s.top_thickness, s.top_yield, s.top_area
        bottom = s.bottom_width, s.bottom_thickness, s.bottom_yield, s.bottom_area
        piece = self.layout.piece
        self.top = Flange("top", SAGGING, *top, s.depth, s.web_top, piece)
        self.bottom = Flange("bottom", HOGGING, *bottom, 0 * s.depth, s.bottom_thickness, piece)

        self.deck_width = deck.width / 2  # 4.6.2.6.1
        self.deck_area = self.deck_width * deck.thickness
        self.bar_area = deck.reinforcement_ratio * self.deck_area if deck.composite else 0.0
        self.bar_height = deck.haunch + deck.thickness / 2
        self.steel = self.long = self.short = self.cracked = s.steel
        if deck.composite:
            slab = self.deck_width, deck.thickness, deck.haunch
            self.long = s.composite(*slab, 3 * deck.modular_ratio)
            self.short = s.composite(*slab, deck.modular_ratio)
            self.cracked = s.with_bars(self.bar_area, self.bar_height)
        self._unit_stresses: dict[tuple[Flange, Elastic], Array] = {}
        self._hybrid_factors: dict[Elastic, Array] = {}

    def gather(self, by_piece: Array) -> Array:
        return by_piece.take(self.layout.piece, axis=-1)

    def stacked(self, by_case: list[float]) -> Array:
        """One number for each load combination, shaped to lead the designs and the points."""
        return np.array(by_case).reshape(-1, *[1] * self.axes)

    def other(self, flange: Flange) -> Flange:
        return self.bottom if flange is self.top else self.top

    def unit_stress(self, flange: Flange, section: Elastic) -> Array:
        """1/S at each point."""
        if (flange, section) not in self._unit_stresses:
            by_piece = flange.lever(section) / section.inertia
            self._unit_stresses[flange, section] = self.gather(by_piece)
        return self._unit_stresses[flange, section]

    def deck_stress(self) -> Array:
        """At the top of the deck for a unit moment, at each point (6.10.1.1.1d)."""
        return self.gather(self.deck_lever / (self.short.inertia * self.deck.modular_ratio))

    @cached_property
    def deck_lever(self) -> Array:
        return self.plates.web_top + (self.deck.haunch + self.deck.thickness) - self.short.axis

    def hybrid_factor(self, section: Elastic) -> Array:
        """Rh by piece: the lesser of the two sides', which has no step as the axis moves."""
        if section not in self._hybrid_factors:
            self._hybrid_factors[section] = (
                np.minimum(*(web.hybrid_factor(*self._side(f, section)) for f in self.flanges))
                if self.hybrid
                else np.ones_like(section.axis)
            )
        return self._hybrid_factors[section]

    def _side(self, flange: Flange, section: Elastic) -> tuple[Array, Array, Array, Array, Array]:
        s, Dn = self.plates, np.maximum(flange.web_depth(section), 0.0)
        return Dn, s.web_thickness, flange.area, s.web_yield, flange.strength

    def bend_buckling_coefficient(self, D: Array, Dc: Array, stiffened: Mask) -> Array:
        plain = web.bend_buckling_coefficient(D, Dc)
        if not self.any_stiffened:
            return plain
        ds = STIFFENER_LEVEL * D
        return np.where(stiffened, web.stiffened_bend_buckling_coefficient(D, Dc, ds), plain)

    @property
    def flanges(self) -> tuple[Flange, Flange]:
        return self.top, self.bottom

    @cached_property
    def stiffened_points(self) -> Mask:
        return self.stiffened.take(self.layout.piece, axis=-1)

    @cached_property
    def may_yield(self) -> Mask:
        """By piece: whether the steels and the web allow resistance above first yield."""
        s = self.plates
        strongest = np.maximum(np.maximum(s.top_yield, s.bottom_yield), s.web_yield)
        return (strongest <= GREATEST_PLASTIC_YIELD) & ~self.stiffened

    @cached_property
    def bay_length(self) -> Array:
        """By bay."""
        return np.diff(self.layout.braces)

    @cached_property
    def segment_piece(self) -> Index:
        return self.layout.piece[self.stations.segments.first]

    def by_segment(self, by_piece: Array) -> Array:
        return by_piece.take(self.segment_piece, axis=-1)

    def least_by_bay(self, by_piece: Array) -> Array:
        return self.stations.bays_of_segments.least(self.by_segment(by_piece))

    @cached_property
    def bay_depth(self) -> Array:
        """By bay: the greatest depth of steel that the wind meets."""
        return -self.least_by_bay(-self.plates.depth)

    def piece_sheet(self, place: Place, *steps: str, **by_piece: Real) -> Sheet:
        return place.among(self.layout.piece).sheet(*steps, **by_piece)

    def plate_sheet(self, place: Place, flange: Flange) -> Sheet:
        s = self.plates
        return self.piece_sheet(
            place,
            E=E,
            D=s.web_depth,
            d=s.depth,
            tw=s.web_thickness,
            Fyw=s.web_yield,
            bf=flange.width,
            tf=flange.thickness,
            Fyf=flange.strength,
        )

    def hybrid_sheet(self, place: Place, section: Elastic) -> Sheet:
        piece = place.among(self.layout.piece)
        if piece(self.hybrid_factor(section)) == 1:
            return piece.sheet(Rh=1.0)
        sides = (self._side(flange, section) for flange in self.flanges)
        Dn, tw, Afn, Fyw, fn = min(sides, key=lambda side: piece(web.hybrid_factor(*side)))
        return piece.sheet(
            "beta = 2*Dn*tw/Afn",
            "rho = min(Fyw/fn, 1)",
            "Rh = (12 + beta*(3*rho - rho^3))/(12 + 2*beta)",
            Dn=Dn,
            tw=tw,
            Afn=Afn,
            Fyw=Fyw,
            fn=fn,
        )
