"""The keys of a girder study that describe the mill and the shop. See `tables`."""

from typing import Annotated

from pipeline.girder.rates import ILLUSTRATIVE, ILLUSTRATIVE_SHARES, Rates
from pipeline.girder.shop import STOCK, Shop
from pipeline.study.girder.values import Sizes
from pipeline.study.keys import Flag, Key, Number, Table, one_of
from pipeline.study.units import UNITS

WIDTHS_MM = (100, 3000)
THICKNESSES_MM = (5, 200)
WEBS_MM = (5, 100)
CO2_FACTORS = (0.05, 10)
_STOCK = "the stock's"


class CatalogueTable(Table):
    stock: Annotated[
        Annotated[str, one_of(*STOCK)] | None,
        Key("The usual sizes.", unset="follows the study's units"),
    ] = None
    thicknesses: Annotated[
        Sizes | None, Key("Your own list.", "mm", *THICKNESSES_MM, unset=_STOCK)
    ] = None
    widths: Annotated[Sizes | None, Key("Your own list, for flanges.", "mm", *WIDTHS_MM)] = None
    width_step: Annotated[
        Number | None, Key("In place of a list of widths.", "mm", 1, 500, unset=_STOCK)
    ] = None
    depth_step: Annotated[
        Number | None, Key("Where the web's depth is a range.", "mm", 1, 500, unset=_STOCK)
    ] = None


def _limit(meaning: str, unit: str, low: float, high: float) -> Key:
    return Key(meaning, unit, low, high, unset="no limit")


class ShopTable(Table):
    one_flange_width: Annotated[Flag, Key("Each flange keeps its width through a field piece.")] = (
        Shop.one_flange_width
    )
    flange_thickness_step: Annotated[
        Number | None, _limit("The greatest change at a splice.", "mm", 1, 200)
    ] = None
    web_thickness_step: Annotated[
        Number | None, _limit("The greatest change at a splice.", "mm", 1, 100)
    ] = None
    flange_area_ratio: Annotated[
        Number | None, _limit("The greater area over the smaller, at a splice.", "", 1.05, 10)
    ] = None
    web_area_ratio: Annotated[
        Number | None, _limit("The greater area over the smaller, at a splice.", "", 1.05, 10)
    ] = None
    least_flange_width: Annotated[Number | None, _limit("Searched or given.", "mm", *WIDTHS_MM)] = (
        None
    )
    least_flange_thickness: Annotated[
        Number | None, _limit("Searched or given.", "mm", *THICKNESSES_MM)
    ] = None
    least_web_thickness: Annotated[Number | None, _limit("Searched or given.", "mm", *WEBS_MM)] = (
        None
    )
    greatest_length: Annotated[Number | None, _limit("Of a field piece.", "m", 3, 150)] = None
    greatest_weight: Annotated[
        Number | None, _limit("Of one girder's field piece.", "t", 0.5, 1000)
    ] = None


def _rate(name: str, meaning: str, unit: str = "") -> Key:
    """Its default is told in kilograms of base steel, in the unit's own terms."""
    steel = 1000 * ILLUSTRATIVE[name] / float(UNITS[unit].size)
    unset = f"illustrative: the base price of {steel:g} kg {UNITS[unit].label or 'each'}"
    return Key(
        meaning, unit, 0, 1e12, stem="" if unit else f"{name}_each", unset=unset, thousands=True
    )


def _share(name: str, meaning: str, most: float) -> Key:
    return Key(meaning, "", 0, most, unset=f"illustrative: {ILLUSTRATIVE_SHARES[name]}")


class RatesTable(Table):
    base_price: Annotated[
        Number | None,
        Key(
            "The steel price that scales the illustrative rates.",
            "per_t",
            0.001,
            1e10,
            unset="the lowest of any grade",
            thousands=True,
        ),
    ] = None
    waste: Annotated[Number | None, _share("waste", "Offcuts over the plates' weight.", 0.5)] = None
    thick_plate: Annotated[Number, Key("A thicker plate costs extra.", "mm", *THICKNESSES_MM)] = (
        Rates.thick_plate
    )
    thickness_extra: Annotated[
        Number | None,
        _share("thickness_extra", "The share added to the price at twice that thickness.", 2),
    ] = None
    cutting: Annotated[Number | None, _rate("cutting", "Of a plate's edge.", "per_m")] = None
    fillet_weld: Annotated[Number | None, _rate("fillet_weld", "Of one fillet.", "per_m")] = None
    butt_weld: Annotated[
        Number | None, _rate("butt_weld", "Of weld metal in shop splices.", "per_kg")
    ] = None
    shop_splice: Annotated[
        Number | None, _rate("shop_splice", "Fitting and testing one girder's.")
    ] = None
    field_splice: Annotated[
        Number | None, _rate("field_splice", "Drilling and joining one girder's.")
    ] = None
    splice_plates: Annotated[
        Number | None, _rate("splice_plates", "Of field splices, with their bolts.", "per_t")
    ] = None
    stiffener: Annotated[Number | None, _rate("stiffener", "Fitting one plate.")] = None
    stud: Annotated[Number | None, _rate("stud", "Supplied and welded.")] = None
    cross_beams: Annotated[
        Number | None, _rate("cross_beams", "Their steel and its fabrication.", "per_t")
    ] = None
    paint: Annotated[
        Number | None, _rate("paint", "Of exposed steel; 0 if it weathers.", "per_m2")
    ] = None
    co2_factor: Annotated[
        Number, Key("Tonnes of CO2e for each tonne of steel.", "", *CO2_FACTORS)
    ] = Rates.co2_factor
