"""What a shop needs: the plate schedule, camber, studs, stiffeners and the bill of materials."""

from itertools import pairwise

import numpy as np

from checks.arrays import Array, Index
from checks.bridge import STEEL_DENSITY
from pipeline.girder import fittings
from pipeline.girder.quantities import plate_weights
from pipeline.girder.sizes import plate_grades, yields_of
from pipeline.girder.takeoff import GIRDERS
from pipeline.report.girder.result import DEAD
from pipeline.report.girder.view import View
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.units import COUNT, Measure

TENTHS = np.linspace(0, 1, 11)
PLATES = ("Top flange", "Web", "Bottom flange")
STAGES = ("Steel and wet deck", "Barriers", "Surfacing")


def plate_schedule(view: View) -> Table:
    units, design = view.units, view.verdict.design
    columns = [
        Column("No.", COUNT),
        Column("Block"),
        *(Column(title, units.distance) for title in ("From", "To")),
        Column("Flange grade"),
        Column("Web grade"),
        *(Column(title, units.plate) for title in PLATES),
        Column("Yield: top, web, bottom", units.stress),
    ]
    rows: list[list[Cell]] = [
        [
            *(number, block.name, block.start, block.end, block.grade, block.web_grade),
            units.sizes(block.top_width, block.top_thickness),
            units.sizes(design.web_depth, block.web_thickness),
            units.sizes(block.bottom_width, block.bottom_thickness),
            ", ".join(map(units.stress.number, yields)),
        ]
        for number, (block, yields) in enumerate(
            zip(design.blocks, yields_of(view.study, design), strict=True), start=1
        )
    ]
    return Table(columns, rows)


def camber(view: View) -> Table:
    """One row for each tenth point of each span."""
    columns = [Column("span", COUNT), Column("point", Measure()), Column("x", view.units.distance)]
    columns += [Column(title, view.units.movement) for title in (*DEAD, "total")]
    rows = [
        (span + 1, *row)
        for span in range(len(view.study.bridge.spans))
        for row in zip(TENTHS, *_at_tenths(view, span), strict=True)
    ]
    return Table(columns, rows)


def camber_of_span(view: View, span: int) -> Table:
    """The tenth points across the page, as on a drawing."""
    movement, distance = view.units.movement, view.units.distance
    x, *stages = _at_tenths(view, span)
    titles = [movement.heading(title) for title in (*STAGES, "Total camber")]
    rows = [[title, *map(movement.number, at)] for title, at in zip(titles, stages, strict=True)]
    return Table(
        [Column(f"Span {span + 1}"), *(Column(f"{tenth:.1f}", Measure()) for tenth in TENTHS)],
        [[distance.heading("x"), *map(distance.number, x)], *rows],
    )


def _at_tenths(view: View, span: int) -> list[Array]:
    """The places, each stage's deflection and their sum.

    A cubic through the four nearest check points: a chord would cut a short span's camber by 2%.
    """
    layout, effects = view.verdict.girder.layout, view.verdict.effects
    x, first = np.unique(layout.x[layout.span == span], return_index=True)
    stages = np.array([effects[f"deflection.{case}"][layout.span == span][first] for case in DEAD])
    places = x[0] + (x[-1] - x[0]) * TENTHS
    values = []
    for place in places:
        near = np.clip(np.searchsorted(x, place) - 2, 0, len(x) - 4) + np.arange(4)
        powers = np.vander((x[near] - place) / np.ptp(x[near]))
        values.append(np.linalg.solve(powers, stages[:, near].T)[-1])
    by_stage = np.round(np.array(values).T, 6)
    return [places, *by_stage, by_stage.sum(axis=0)]


def stud_zones(view: View) -> list[fittings.StudZone]:
    return fittings.stud_zones(view.verdict.girder.layout, view.verdict.studs)


def studs(view: View) -> Table:
    units = view.units
    columns = [Column("From", units.distance), Column("To", units.distance)]
    columns += [Column("In a row", COUNT), Column("Pitch", units.plate), Column("Rows", COUNT)]
    return Table(columns, [(z.start, z.end, z.per_row, z.pitch, z.rows) for z in stud_zones(view)])


def transverse_stiffeners(view: View) -> tuple[Array, Index]:
    return fittings.transverse_stiffeners(view.verdict.girder.layout, view.verdict.stiffeners)


def stiffeners(view: View) -> Table:
    """Of one girder, piece by piece."""
    units, girder, sizes = view.units, view.verdict.girder, view.verdict.stiffeners
    columns = [
        Column("Block"),
        *(Column(title, units.distance) for title in ("From", "To")),
        Column("Transverse stiffeners", COUNT),
        Column("Plate", units.plate),
        Column("Spacing", units.distance),
        Column("Longitudinal stiffeners", COUNT),
        Column("Their plate", units.plate),
    ]
    _, owner = transverse_stiffeners(view)
    edges, ribs = girder.layout.stiffeners, _longitudinal_counts(view)
    rows: list[list[Cell]] = []
    for i, (start, end) in enumerate(pairwise(girder.layout.splices)):
        panels = np.diff(edges)[(edges[1:] > start + 0.1) & (edges[:-1] < end - 0.1)]
        spacings = dict.fromkeys(map(units.distance.number, (panels.min(), panels.max())))
        plate = units.sizes(sizes.transverse_width[i], sizes.transverse_thickness[i])
        rib = units.sizes(sizes.longitudinal_width[i], sizes.longitudinal_thickness[i])
        rows.append(
            [
                *(view.piece_blocks[i].name, start, end),
                *(int(np.sum(owner == i)), plate, " to ".join(spacings)),
                *((int(ribs[i]), rib) if ribs[i] else (None, None)),
            ]
        )
    return Table(columns, rows).without_empty_columns()


def bearing_stiffeners(view: View) -> Table:
    units, sizes = view.units, view.verdict.stiffeners
    plates = map(units.sizes, sizes.bearing_width, sizes.bearing_thickness)
    supports = zip(view.verdict.girder.layout.supports, plates, strict=True)
    return Table(
        [
            Column("Support", COUNT),
            Column("x", units.distance),
            Column("A pair, each", units.plate),
        ],
        [(number, *support) for number, support in enumerate(supports, start=1)],
    )


def _longitudinal_counts(view: View) -> Index:
    """By piece. A continuous girder may hog anywhere, so it has them near both flanges."""
    return view.verdict.girder.longitudinal_stiffeners * min(2, len(view.study.bridge.spans))


def bill_of_materials(view: View) -> Table:
    """For both girders. The last row is the total."""
    units = view.units
    columns = [
        *map(Column, ("Item", "Block", "Grade")),
        Column("Quantity", COUNT),
        *(Column(title, units.plate) for title in ("Width", "Thickness")),
        Column("Length", units.distance),
        Column("Weight", Measure(units.weight.label, units.weight.size, _decimals(view))),
        Column("Material cost", Measure(decimals=view.money.decimals)),
    ]
    rows = [*_main_plates(view), *_stiffener_plates(view), *_other_items(view)]
    weight = sum(row[-2] for row in rows if isinstance(row[-2], float))
    return Table(columns, [*rows, ["Total", *[None] * 6, weight, view.verdict.material_cost]])


def _decimals(view: View) -> int:
    """A few stiffeners weigh well under a tonne."""
    return 2 if view.study.units == "SI" else 0


def _main_plates(view: View) -> list[list[Cell]]:
    verdict = view.verdict
    weights, lengths = plate_weights(verdict.girder), np.diff(verdict.girder.layout.splices)
    rows: list[list[Cell]] = []
    for index, block in enumerate(verdict.design.blocks):
        pieces = np.flatnonzero(verdict.block_of_piece == index)
        sizes = (
            (block.top_width, block.top_thickness),
            (verdict.design.web_depth, block.web_thickness),
            (block.bottom_width, block.bottom_thickness),
        )
        for item, grade, size, weight in zip(
            PLATES, plate_grades(block), sizes, weights[pieces].sum(axis=0), strict=True
        ):
            price = view.study.grades[grade].price
            cost = None if price is None else price * weight
            count, length = GIRDERS * len(pieces), lengths[pieces[0]]
            rows.append([item, block.name, grade, count, *size, length, weight, cost])
    return rows


def _stiffener_plates(view: View) -> list[list[Cell]]:
    """Plates that are alike share a row."""
    layout, sizes = view.verdict.girder.layout, view.verdict.stiffeners
    depth, grades = view.verdict.design.web_depth, [b.web_grade for b in view.piece_blocks]
    counts: dict[tuple[str, str, float, float, float], int] = {}

    def add(
        count: int, item: str, piece: int, width: float, thickness: float, length: float
    ) -> None:
        key = (f"{item} stiffener", grades[piece], width, thickness, round(length, 3))
        counts[key] = counts.get(key, 0) + GIRDERS * count

    for i in transverse_stiffeners(view)[1]:
        add(1, "Transverse", i, sizes.transverse_width[i], sizes.transverse_thickness[i], depth)
    under = np.searchsorted(layout.splices[1:-1], layout.supports)
    for i, *plate in zip(under, sizes.bearing_width, sizes.bearing_thickness, strict=True):
        add(2, "Bearing", i, plate[0], plate[1], depth)
    ribs, lengths = _longitudinal_counts(view), np.diff(layout.splices)
    for i in np.flatnonzero(ribs).tolist():
        width, thickness = sizes.longitudinal_width[i], sizes.longitudinal_thickness[i]
        add(int(ribs[i]), "Longitudinal", i, width, thickness, lengths[i])
    return [
        [item, None, grade, count, *size, STEEL_DENSITY * count * float(np.prod(size)), None]
        for (item, grade, *size), count in counts.items()
    ]


def _other_items(view: View) -> list[list[Cell]]:
    counts = {
        "cross beams": len(view.verdict.girder.layout.braces),
        "studs": GIRDERS * sum(zone.rows * zone.per_row for zone in stud_zones(view)),
    }
    weights = view.verdict.other_weights
    return [
        [item.capitalize(), None, None, counts.get(item), None, None, None, weights.get(item), None]
        for item in dict.fromkeys([*counts, *weights])
        if item != "stiffeners" and counts.get(item) != 0
    ]
