"""The shop's rules as checks, on batches of girders. A rule that is off costs nothing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.arrays import Array, Index, Mask, Real
from checks.bridge import STEEL_DENSITY, STEEL_UNIT_WEIGHT
from checks.check import Check, Dimension, Term, Working
from checks.girder import Girder
from pipeline.girder.shop import Shop, shipped_together
from pipeline.girder.sizes import Pieces

CLAUSE = "shop"
ATTACHMENTS = 1.1  # a shipped piece's weight over its plates', for stiffeners and studs
# A size that meets its limit exactly must not fail by the rounding of a sum of inches.
ROUNDING = 1 + 1e-12
_PLATES = {"top": "top flange", "web": "web", "bottom": "bottom flange"}
_FLANGES = ("top", "bottom")


def field_piece_of(pieces: Pieces) -> Index:
    """By piece: the number of its field piece, counted along the whole girder."""
    named = {block.name: block.field_piece for block in pieces.study.blocks}
    names = [named.get(pieces.blocks[index].name, "") for index in pieces.block]
    return np.array([n for n, group in enumerate(shipped_together(names)) for _ in group])


def shop_checks(pieces: Pieces, girder: Girder, *, details: bool = True) -> list[Check]:
    """The `sized` ones are those that a search meets by its bounds and by linking widths."""
    shop = pieces.study.shop
    if shop == Shop():
        return []
    rules = _Rules(pieces, girder)
    checks = [*rules.splices(shop), *rules.weight(shop)]
    if details:
        checks += [*rules.widths(shop), *rules.least_sizes(shop), *rules.length(shop)]
    return checks


@dataclass(frozen=True, eq=False)
class _Rules:
    pieces: Pieces
    girder: Girder

    def size(self, plate: str, name: str) -> Array:
        """By piece."""
        size: Array = getattr(self.girder.pieces, f"{plate}_{name}")
        return size

    def here(self, by_piece: Array) -> Array:
        return by_piece[..., self.girder.layout.piece]

    @cached_property
    def across(self) -> Index:
        """By point: the piece across the splice, or the point's own where there is no splice."""
        piece = self.girder.layout.piece
        other, last = piece.copy(), np.flatnonzero(np.diff(piece))
        other[last], other[last + 1] = piece[last + 1], piece[last]
        return other

    @cached_property
    def together(self) -> Mask:
        """(pieces, pieces): which of them ship as one."""
        number = field_piece_of(self.pieces)
        return np.asarray(number[:, None] == number)

    def splices(self, shop: Shop) -> Iterator[Check]:
        """Each side of a splice is held to the other, so that neither ratio has a kink."""
        for plate, label in _PLATES.items():
            step, ratio = (
                (shop.web_thickness_step, shop.web_area_ratio)
                if plate == "web"
                else (shop.flange_thickness_step, shop.flange_area_ratio)
            )
            at_splice = self.across != self.girder.layout.piece
            if step is not None:
                thickness = self.size(plate, "thickness")
                own, other = self.here(thickness), thickness[..., self.across]
                terms = {
                    "t": Term(own, "length", "thickness on this side of the splice"),
                    "t2": Term(other, "length", "thickness on the other side"),
                    "step": Term(step, "length", "the shop's greatest step"),
                }
                name = f"{label} thickness at a splice"
                yield _check(
                    name, "length", ("t", own), ("t2 + step", other + step), terms, at_splice
                )
            if ratio is not None:
                area = self.size(plate, "area")
                own, other = self.here(area), area[..., self.across]
                terms = {
                    "A": Term(own, "area", "area on this side of the splice"),
                    "A2": Term(other, "area", "area on the other side"),
                    "r": Term(ratio, "", "the shop's greatest ratio"),
                }
                name = f"{label} area at a splice"
                yield _check(name, "area", ("A", own), ("r*A2", ratio * other), terms, at_splice)

    def weight(self, shop: Shop) -> Iterator[Check]:
        if shop.greatest_weight is None:
            return
        s, lengths = self.girder.pieces, np.diff(self.girder.layout.splices)
        length = self.here(lengths @ self.together)
        volume = ((s.top_area + s.web_area + s.bottom_area) * lengths) @ self.together
        area = self.here(volume) / length
        most = shop.greatest_weight * STEEL_UNIT_WEIGHT / STEEL_DENSITY
        terms = {
            "k": Term(ATTACHMENTS, "", "allowance for stiffeners and studs"),
            "w": Term(STEEL_UNIT_WEIGHT * area, "line_load", "mean weight of web and flanges"),
            "L": Term(length, "length", "length of the field piece"),
            "Wmax": Term(most, "force", "the shop's greatest weight"),
        }
        weight = ATTACHMENTS * STEEL_UNIT_WEIGHT * area * length
        yield _check("weight to ship", "force", ("k*w*L", weight), ("Wmax", most), terms)

    def length(self, shop: Shop) -> Iterator[Check]:
        if (most := shop.greatest_length) is None:
            return
        # The blocks' own ends, because the layout moves a splice onto a cross beam beside it.
        by_block = np.array([block.end - block.start for block in self.pieces.blocks])
        by_block[-1] *= 1 + self.pieces.study.symmetric
        length = self.here(by_block[self.pieces.block] @ self.together)
        length = np.where(np.abs(length - most) <= 1e-3, most, length)
        terms = {
            "L": Term(length, "length", "length of the field piece"),
            "Lmax": Term(most, "length", "the shop's greatest length"),
        }
        yield _check("length to ship", "length", ("L", length), ("Lmax", most), terms, sized=True)

    def widths(self, shop: Shop) -> Iterator[Check]:
        """The ratio is 0 where the width is one, and the widest over the narrowest where not."""
        for plate in _FLANGES if shop.one_flange_width else ():
            width = self.size(plate, "width")[..., None, :]
            widest = self.here(np.where(self.together, width, 0.0).max(axis=-1))
            narrowest = self.here(np.where(self.together, width, np.inf).min(axis=-1))
            terms = {
                "bmax": Term(widest, "length", "greatest width in the field piece"),
                "bmin": Term(narrowest, "length", "least width in the field piece"),
            }
            name, differ = f"one {_PLATES[plate]} width in a field piece", widest > narrowest
            yield _check(
                name, "length", ("bmax", widest), ("bmin", narrowest), terms, differ, sized=True
            )

    def least_sizes(self, shop: Shop) -> Iterator[Check]:
        for plate, name, least in (
            *((flange, "width", shop.least_flange_width) for flange in _FLANGES),
            *((flange, "thickness", shop.least_flange_thickness) for flange in _FLANGES),
            ("web", "thickness", shop.least_web_thickness),
        ):
            if least is not None:
                size, symbol = self.here(self.size(plate, name)), "b" if name == "width" else "t"
                terms = {
                    f"{symbol}min": Term(least, "length", f"the shop's least {name}"),
                    symbol: Term(size, "length", f"{_PLATES[plate]} {name}"),
                }
                title = f"least {_PLATES[plate]} {name}"
                yield _check(
                    title, "length", (f"{symbol}min", least), (symbol, size), terms, sized=True
                )


def _check(
    name: str,
    dimension: Dimension,
    demand: tuple[str, Real],
    capacity: tuple[str, Real],
    terms: Mapping[str, Term],
    applies: Mask | bool = True,
    *,
    sized: bool = False,
) -> Check:
    """`demand` and `capacity` are each a formula and its value."""

    def explain(point: int) -> Working:
        def at(term: Term) -> Term:
            value = np.asarray(term.value)
            return Term(float(value[point] if value.ndim else value), term.dimension, term.meaning)

        steps = f"demand = {demand[0]}", f"capacity = {capacity[0]}"
        return Working(steps, {symbol: at(term) for symbol, term in terms.items()})

    limit = ROUNDING * capacity[1]
    return Check(
        CLAUSE, name, "details", dimension, demand[1], limit, applies, sized=sized, explain=explain
    )
