"""A study's catalogue and shop rules, and what they ask of its other keys."""

from collections.abc import Sequence
from math import ceil, floor

from pipeline.girder.shop import STOCK, Catalogue, shipped_together
from pipeline.girder.study import Range
from pipeline.study.girder.shop_tables import WIDTHS_MM
from pipeline.study.girder.tables import GirderFile
from pipeline.study.units import System

_BOUNDED = ("flange_width", "flange_thickness", "web_thickness")


def catalogue_of(file: GirderFile, system: System) -> Catalogue:
    table = file.catalogue
    table.stock = table.stock or ("us" if system == "US" else "metric")
    stock, widths = STOCK[table.stock], table.widths
    if widths and table.width_step:
        table.refuse("width_step", "the widths are listed too", "Keep one")
    elif step := table.width_step:
        counts = range(ceil(WIDTHS_MM[0] / step), floor(WIDTHS_MM[1] / step) + 1)
        widths = tuple(round(count * step, 6) for count in counts)
    return Catalogue(
        tuple(sorted(set(table.thicknesses or stock.thicknesses))),
        tuple(sorted(set(widths or stock.widths))),
        table.depth_step or stock.depth_step,
    )


def least_sizes_bound_the_search(file: GirderFile) -> None:
    for name in _BOUNDED:
        least, bounds = getattr(file.shop, f"least_{name}"), getattr(file.bounds, name)
        if least is None:
            continue
        if least > bounds.high:
            cause = f"it is above the greatest in [bounds], {file.bounds.show(name, bounds.high)}"
            file.shop.refuse(f"least_{name}", cause, "Lower it, or raise that bound")
        else:
            setattr(file.bounds, name, Range(max(least, bounds.low), bounds.high))


def stock_lies_within_bounds(file: GirderFile, system: System) -> None:
    catalogue = catalogue_of(file, system)
    if file.plates != "catalogue":
        return
    flanges = any(not (block.top_flange and block.bottom_flange) for block in file.blocks)
    webs = any(not block.web for block in file.blocks)
    for name, key, searched in (
        ("flange_width", "widths", flanges),
        ("flange_thickness", "thicknesses", flanges),
        ("web_thickness", "thicknesses", webs),
    ):
        bounds = getattr(file.bounds, name)
        if searched and not any(bounds.low <= s <= bounds.high for s in getattr(catalogue, key)):
            low, high = (file.bounds.show(name, end) for end in (bounds.low, bounds.high))
            cause = f"the catalogue has no {name.replace('_', ' ')} from {low} to {high}"
            mend = 'Widen [bounds], add a size to [catalogue], or set plates = "continuous"'
            if file.catalogue.gives(key):
                file.catalogue.refuse(key, cause, mend)
            else:
                file.bounds.refuse(name, cause, mend)


def pieces_ship(file: GirderFile, places: Sequence[tuple[float, float]]) -> None:
    shop = file.shop
    if shop.greatest_length is None or not places:
        return
    for group in shipped_together([block.field_piece or "" for block in file.blocks]):
        mirrored = bool(file.bridge.symmetric) and group[-1] == len(places) - 1
        length = (places[group[-1]][1] - places[group[0]][0]) * (1 + mirrored)
        if length > shop.greatest_length + 1e-3:
            block = file.blocks[group[-1]]
            cause = (
                f"its field piece{', with its mirror image,' * mirrored} is "
                f"{shop.show('greatest_length', length)} long, and the shop ships at most "
                f"{shop.show('greatest_length')}"
            )
            key = "end" if block.gives("end") else "length"
            block.refuse(key, cause, "Divide it, or allow longer pieces in [shop]")
