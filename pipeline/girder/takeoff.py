"""What both girders are made of, piece by piece, and what each item costs and emits."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import nan, pi

import numpy as np

from checks.arrays import Array, Real
from checks.bridge import STEEL_DENSITY
from checks.girder import Girder
from pipeline.girder.bill import Measure
from pipeline.girder.details import Counts, Details, counts_of
from pipeline.girder.rates import ILLUSTRATIVE
from pipeline.girder.shell_model import CROSS_BEAM_DEPTH
from pipeline.girder.shop_checks import field_piece_of
from pipeline.girder.sizes import Pieces
from pipeline.girder.study import Study

GIRDERS = 2
SPLICE_PLATES = 900.0  # a field splice's plates and bolts weigh as much as this length of girder
BUTT_WELD = (0.29, 2.0)  # a 60° double V on a 2 mm gap has an area of 0.29 t² + 2 t


@dataclass(frozen=True, eq=False)
class Line:
    """Arrays broadcast to (..., pieces). An amount is NaN where a price is missing."""

    name: str
    measure: Measure
    quantity: Array
    amount: Array
    co2: Real = 0.0
    grades: tuple[str, ...] = ()  # by piece, where the amount goes with a grade's price
    illustrative: bool = False


@dataclass(frozen=True, eq=False)
class Steels:
    """By piece."""

    grades: tuple[str, ...]
    price: Array
    co2_factor: Array


@lru_cache(maxsize=16)
def steels_of(pieces: Pieces) -> tuple[Steels, Steels]:
    """Of the flanges, and of the web and its stiffeners."""
    study = pieces.study

    def steels(by_block: list[str]) -> Steels:
        names = tuple(by_block[index] for index in pieces.block)
        grades = [study.grades[name] for name in names]
        factors = [grade.co2_factor or study.rates.co2_factor for grade in grades]
        return Steels(names, np.array([g.price for g in grades], dtype=float), np.array(factors))

    return steels([b.grade for b in pieces.blocks]), steels([b.web_grade for b in pieces.blocks])


def base_price(study: Study) -> float:
    """NaN where nothing has a price."""
    prices = [grade.price for grade in study.grades.values() if grade.price is not None]
    return study.rates.base_price or min(prices, default=nan)


@lru_cache(maxsize=16)
def _splices(pieces: Pieces) -> tuple[Array, Array]:
    """By piece, in both girders: shop splices and field splices, each half to either side."""
    in_field = np.diff(field_piece_of(pieces)) > 0
    shop, field = (np.pad(1.0 * kind, 1) for kind in (~in_field, in_field))
    return GIRDERS * (shop[:-1] + shop[1:]) / 2, GIRDERS * (field[:-1] + field[1:]) / 2


@dataclass(frozen=True, eq=False)
class _Flats:
    """The stiffeners, summed by piece over both girders."""

    count: Array
    length: Array
    face: Array  # the area of one side
    volume: Array
    ends: Array  # the widths


@dataclass(frozen=True, eq=False)
class Takeoff:
    pieces: Pieces
    girder: Girder
    details: Details

    def lines(self) -> list[Line]:
        return [*self.steel(), *self._fabrication(), *self._splices(), *self._fittings()]

    def steel(self) -> Iterator[Line]:
        """Everything that is bought at a grade's price."""
        s, rates, length = self.girder.pieces, self.pieces.study.rates, self._length
        flanges, webs = steels_of(self.pieces)
        areas = s.top_area, s.bottom_area, s.web_area
        top, bottom, web = (STEEL_DENSITY * length * area for area in areas)
        stiffeners = STEEL_DENSITY * self._stiffeners.volume
        for name, steels, tonnes in (
            ("flanges", flanges, top + bottom),
            ("webs", webs, web),
            ("stiffeners", webs, stiffeners),
            ("offcuts", flanges, rates.share("waste") * (top + bottom)),
            ("offcuts", webs, rates.share("waste") * (web + stiffeners)),
        ):
            co2 = tonnes * steels.co2_factor
            assumed = name == "offcuts" and rates.waste is None
            yield Line(name, "t", tonnes, tonnes * steels.price, co2, steels.grades, assumed)
        for steels, tonnes, thickness in (
            (flanges, top, s.top_thickness),
            (flanges, bottom, s.bottom_thickness),
            (webs, web, s.web_thickness),
        ):
            over = thickness - rates.thick_plate
            excess = (over + np.sqrt(over**2 + self.details.corner**2)) / 2
            extra = steels.price * rates.share("thickness_extra") / rates.thick_plate * excess
            thick, assumed = tonnes * (over > 0), rates.thickness_extra is None
            yield Line("thickness extra", "t", thick, tonnes * extra, 0.0, steels.grades, assumed)

    def _fabrication(self) -> Iterator[Line]:
        s, flats, length = self.girder.pieces, self._stiffeners, self._length
        widths = s.top_width + s.web_depth + s.bottom_width
        edges = 2 * (3 * length + GIRDERS * widths + flats.length + flats.ends)
        yield self._line("cutting", "mm", edges, "cutting")
        yield self._line("fillet welds", "mm", 4 * length + 2 * flats.length, "fillet_weld")
        yield self._line("fitting stiffeners", "each", flats.count, "stiffener")

    def _splices(self) -> Iterator[Line]:
        s, (shop, field) = self.girder.pieces, _splices(self.pieces)
        area = s.top_area + s.web_area + s.bottom_area
        squares = s.top_area * s.top_thickness + s.bottom_area * s.bottom_thickness
        weld = BUTT_WELD[0] * (squares + s.web_area * s.web_thickness) + BUTT_WELD[1] * area
        yield self._line("shop splices", "each", shop, "shop_splice")
        yield self._line("butt welds", "t", STEEL_DENSITY * shop * weld, "butt_weld")
        yield self._line("field splices", "each", field, "field_splice")
        plates = STEEL_DENSITY * SPLICE_PLATES * field * area
        yield self._line("splice plates", "t", plates, "splice_plates", plates)

    def _fittings(self) -> Iterator[Line]:
        s, beam = self.girder.pieces, self.pieces.study.cross_beam
        studs = GIRDERS * self.details.studs
        yield self._line("studs", "each", studs, "stud", studs * self.stud_weight)
        run = self._counts.cross_beams * self.girder.bridge.girder_spacing
        depth = beam.depth or CROSS_BEAM_DEPTH * s.web_depth
        web = (depth - 2 * beam.flange_thickness) * beam.web_thickness
        tonnes = STEEL_DENSITY * run * (web + 2 * beam.flange_width * beam.flange_thickness)
        yield self._line("cross beams", "t", tonnes, "cross_beams", tonnes)
        # The deck covers the top of the top flange.
        girth = s.top_width + 2 * (s.depth + s.bottom_width - s.web_thickness)
        beams = run * (2 * depth + 4 * beam.flange_width)
        area = self._length * girth + 2 * self._stiffeners.face + beams
        yield self._line("paint", "mm2", area, "paint")

    @property
    def stud_weight(self) -> float:
        diameter = self.girder.bridge.rules.stud_diameter
        return STEEL_DENSITY * pi / 4 * diameter**2 * self.details.stud_height

    def _line(
        self, name: str, measure: Measure, quantity: Array, rate: str, steel: Real = 0.0
    ) -> Line:
        study = self.pieces.study
        given = getattr(study.rates, rate)
        price = ILLUSTRATIVE[rate] * self._base_price if given is None else given
        co2 = steel * study.rates.co2_factor
        return Line(name, measure, quantity, quantity * price, co2, illustrative=given is None)

    @cached_property
    def _base_price(self) -> float:
        return base_price(self.pieces.study)

    @property
    def _counts(self) -> Counts:
        return counts_of(self.girder.layout)

    @property
    def _length(self) -> Array:
        return GIRDERS * self._counts.length

    @cached_property
    def _stiffeners(self) -> _Flats:
        """Transverse plates, pairs at the bearings, and longitudinal plates cut to each panel."""
        sizes, counts, depth = self.details.stiffeners, self._counts, self.girder.pieces.web_depth
        upright, pairs = GIRDERS * self.details.transverse, GIRDERS * 2 * counts.supports
        # A continuous girder is stiffened near both flanges, as in the shell model.
        sides = 2 if len(self.girder.bridge.spans) > 1 else 1
        ribs = GIRDERS * sides * self.girder.longitudinal_stiffeners
        uprights = upright + pairs.sum(axis=0)
        widths = upright * sizes.transverse_width + sizes.bearing_width @ pairs
        areas = upright * sizes.transverse_width * sizes.transverse_thickness
        areas = areas + (sizes.bearing_width * sizes.bearing_thickness) @ pairs
        rib_face = ribs * counts.length * sizes.longitudinal_width
        return _Flats(
            count=uprights + ribs * np.ceil(counts.panels),
            length=uprights * depth + ribs * counts.length,
            face=widths * depth + rib_face,
            volume=areas * depth + rib_face * sizes.longitudinal_thickness,
            ends=widths + ribs * np.ceil(counts.panels) * sizes.longitudinal_width,
        )
