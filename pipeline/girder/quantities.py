"""Weights, costs and the objective: smooth for a search, and exact for a design."""

from collections.abc import Iterable, Iterator, Sequence
from math import isnan

import numpy as np

from checks.arrays import Array
from checks.bridge import STEEL_DENSITY
from checks.girder import Effects, Girder
from pipeline.girder.bill import Bill, Item
from pipeline.girder.details import estimated_details, sized_details
from pipeline.girder.sizes import Pieces
from pipeline.girder.takeoff import GIRDERS, Line, Takeoff, steels_of

OTHER_STEEL = ("stiffeners", "cross beams", "splice plates")


def plate_weights(girder: Girder) -> Array:
    """(..., pieces, 3): tonnes of top flange, web and bottom flange, in both girders."""
    pieces = girder.pieces
    areas = np.stack([pieces.top_area, pieces.web_area, pieces.bottom_area], axis=-1)
    return np.asarray(GIRDERS * STEEL_DENSITY * np.diff(girder.layout.splices)[:, None] * areas)


def weight(girder: Girder) -> Array:
    return np.asarray(plate_weights(girder).sum(axis=(-1, -2)))


def material_cost(pieces: Pieces, girder: Girder) -> Array | None:
    """None where a grade has no price."""
    cost = _by_piece("material-cost", pieces, girder, ()).sum(axis=-1)
    return None if np.isnan(cost).any() else np.asarray(cost)


def objective_by_piece(pieces: Pieces, girder: Girder) -> Array:
    """Smooth in the sizes: stiffeners and studs are estimated."""
    study, lines = pieces.study, []
    if study.objective.get("total-cost") or study.objective.get("co2"):
        lines = Takeoff(pieces, girder, estimated_details(study, girder)).lines()
    return _weighted(pieces, girder, lines)


def objective(pieces: Pieces, girder: Girder) -> Array:
    return np.asarray(objective_by_piece(pieces, girder).sum(axis=-1))


def priced(pieces: Pieces, girder: Girder, effects: Effects) -> Bill:
    """One analysed girder, with the stiffeners and studs that its code gives it."""
    takeoff = Takeoff(pieces, girder, sized_details(pieces.study, girder, effects))
    lines = takeoff.lines()
    items = tuple(items_of(lines))

    def total(name: str) -> float:
        return float(_by_piece(name, pieces, girder, lines).sum())

    def quantity(name: str) -> float:
        return sum((item.quantity for item in items if item.name == name), 0.0)

    others = {name: quantity(name) for name in OTHER_STEEL}
    return Bill(
        items=items,
        weight=float(weight(girder)),
        other_weights=others | {"studs": quantity("studs") * takeoff.stud_weight},
        material_cost=_known(total("material-cost")),
        total_cost=_known(total("total-cost")),
        co2=total("co2"),
        objective=float(_weighted(pieces, girder, lines).sum()),
    )


def items_of(lines: Iterable[Line]) -> Iterator[Item]:
    """A single girder's lines, summed by name and grade. Those with nothing in them are dropped."""
    kinds: dict[str, Line] = {}
    sums: dict[str, dict[str, Array]] = {}
    for line in lines:
        kinds[line.name] = line
        by_piece = np.column_stack(np.broadcast_arrays(line.quantity, line.amount, line.co2))
        by_grade = sums.setdefault(line.name, {})
        for grade, row in zip(line.grades or [""] * len(by_piece), by_piece, strict=True):
            by_grade[grade] = by_grade.get(grade, 0.0) + row
    for name, line in kinds.items():
        for grade, row in sums[name].items():
            quantity, amount, co2 = row.tolist()
            if quantity > 0:
                yield Item(
                    name, grade, quantity, line.measure, _known(amount), co2, line.illustrative
                )


def _weighted(pieces: Pieces, girder: Girder, lines: Sequence[Line]) -> Array:
    shares = pieces.study.objective.items()
    return np.asarray(sum(s * _by_piece(name, pieces, girder, lines) for name, s in shares if s))


def _by_piece(name: str, pieces: Pieces, girder: Girder, lines: Sequence[Line]) -> Array:
    if name == "total-cost":
        return np.asarray(sum(line.amount for line in lines))
    if name == "co2":
        return np.asarray(sum(line.co2 for line in lines))
    tonnes = plate_weights(girder)
    if name == "material-cost":
        flanges, webs = steels_of(pieces)
        tonnes = tonnes * np.column_stack([flanges.price, webs.price, flanges.price])
    return np.asarray(tonnes.sum(axis=-1))


def _known(amount: float) -> float | None:
    return None if isnan(amount) else amount
