"""What a shop charges, in the study's currency per mm, mm², tonne or item."""

from dataclasses import dataclass

# Illustrative, and no shop's quotation. Each is in tonnes of base steel, so suits any currency.
ILLUSTRATIVE = {
    "cutting": 0.004 / 1e3,
    "fillet_weld": 0.012 / 1e3,
    "butt_weld": 100.0,
    "shop_splice": 0.4,
    "field_splice": 1.5,
    "splice_plates": 4.0,
    "stiffener": 0.06,
    "stud": 0.003,
    "cross_beams": 2.5,
    "paint": 0.04 / 1e6,
}
ILLUSTRATIVE_SHARES = {"waste": 0.05, "thickness_extra": 0.1}
CO2_SOURCE = "the UK average for plate, cradle to gate, of SCI publication P449"


@dataclass(frozen=True)
class Rates:
    """A rate that is None is the illustrative one."""

    base_price: float | None = None  # None: the lowest price of any grade
    waste: float | None = None  # offcuts, over the weight of webs, flanges and stiffeners
    thick_plate: float = 40.0
    thickness_extra: float | None = (
        None  # on the price, for each further `thick_plate` of thickness
    )
    cutting: float | None = None
    fillet_weld: float | None = None
    butt_weld: float | None = None  # by the weight of weld metal
    shop_splice: float | None = None
    field_splice: float | None = None
    splice_plates: float | None = None
    stiffener: float | None = None
    stud: float | None = None
    cross_beams: float | None = None
    paint: float | None = None
    co2_factor: float = 1.9  # t of CO2e for each t of steel; see CO2_SOURCE

    def share(self, name: str) -> float:
        given: float | None = getattr(self, name)
        return ILLUSTRATIVE_SHARES[name] if given is None else given
