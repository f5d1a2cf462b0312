"""The tables of plates, checks, effects and candidates."""

from pipeline.girder.outcome import Candidate
from pipeline.report.girder.findings import governing, grouped
from pipeline.report.girder.result import CASES
from pipeline.report.girder.view import View, block_grade
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.units import CO2, COUNT, PERCENT, RATIO, Measure


def plates(view: View) -> Table:
    """The study's blocks, each with the ratio of the check that governs it."""
    units = view.units
    ratios = {group[0].block: governing(group).ratio for group in grouped(view.findings, "block")}
    columns = [
        Column("Block"),
        Column("To", units.distance),
        Column("Grade"),
        *(Column(title, units.plate) for title in ("Top flange", "Web", "Bottom flange")),
        Column("Ratio", RATIO),
    ]
    rows: list[list[Cell]] = [
        [
            block.name,
            block.end,
            block_grade(block),
            units.sizes(block.top_width, block.top_thickness),
            units.sizes(block.web_thickness),
            units.sizes(block.bottom_width, block.bottom_thickness),
            ratios.get(block.name),
        ]
        for block in view.verdict.design.blocks
    ]
    return Table(columns, rows)


def checks(view: View) -> Table:
    columns = [
        *map(Column, ("clause", "name", "block")),
        Column("x", view.units.distance),
        Column("demand", Measure()),
        Column("capacity", Measure()),
        Column("unit"),
        Column("ratio", RATIO),
        *map(Column, ("limit state", "confirmed")),
    ]
    rows: list[list[Cell]] = []
    for found in view.findings:
        check, unit = found.check, view.units.of(found.check.dimension)
        place: list[Cell] = [check.clause, check.name, found.block, found.x]
        sides: list[Cell] = [found.demand / unit.size, found.capacity / unit.size, unit.label]
        rows.append([*place, *sides, found.ratio, check.limit_state, _yes(check.confirmed)])
    return Table(columns, rows)


def effects(view: View) -> Table:
    units, verdict = view.units, view.verdict
    measures = {"moment": units.moment, "shear": units.force, "deflection": units.movement}
    columns, values = [Column("x", units.distance)], [verdict.girder.layout.x.tolist()]
    for quantity, measure in measures.items():
        columns += [Column(f"{quantity} {case}", measure) for case in CASES[quantity]]
        values += [verdict.effects[f"{quantity}.{case}"].tolist() for case in CASES[quantity]]
    return Table(columns, list(zip(*values, strict=True)))


def reactions(view: View) -> Table:
    verdict, force = view.verdict, view.units.force
    titles = ("DC1", "DC2", "DW", "LL max", "LL min", "Total max", "Total min")
    dc1, dc2, dw, most, least = (verdict.effects[f"reaction.{c}"] for c in CASES["reaction"])
    dead, supports = dc1 + dc2 + dw, verdict.girder.layout.supports
    values = (supports, dc1, dc2, dw, most, least, dead + most, dead + least)
    return Table(
        [Column("Support", COUNT), Column("x", view.units.distance)]
        + [Column(title, force) for title in titles],
        [(number, *row) for number, row in enumerate(zip(*values, strict=True), start=1)],
    )


def ranking(view: View) -> Table:
    """The objective has a column of its own only where it is neither cost nor weight.

    Beside a total cost, the material cost would only be mistaken for it.
    """
    units, own = view.units, view.objective_name not in ("material cost", "weight")
    columns = [
        Column("Rank", COUNT),
        Column("Grades"),
        Column("Depth", units.plate),
        Column(view.objective_title, view.objective),
        Column("Cost", view.money),
        Column("Weight", units.weight),
        Column("Over best", PERCENT),
        Column("Ratio", RATIO),
        Column("Result"),
    ]
    rows: list[list[Cell]] = [
        [
            rank,
            view.combination(candidate.design),
            candidate.design.web_depth,
            candidate.objective if own else None,
            None if "total-cost" in view.study.objective else candidate.material_cost,
            candidate.weight,
            view.margin(candidate) if candidate.feasible else None,
            candidate.max_ratio,
            _standing(candidate),
        ]
        for rank, candidate in enumerate(view.candidates, start=1)
    ]
    return Table(columns, rows).without_empty_columns()


def candidates(view: View) -> Table:
    """For a spreadsheet: the same columns whatever the study."""
    columns = [
        Column("rank", COUNT),
        *map(Column, ("grades", "web grades")),
        Column("web depth", view.units.plate),
        *(Column(title, Measure()) for title in ("objective", "material cost")),
        Column("weight", view.units.weight),
        Column("max ratio", RATIO),
        *map(Column, ("feasible", "verified", "failing")),
        Column("total cost", Measure()),
        Column("co2", CO2),
    ]
    rows: list[list[Cell]] = [
        [
            rank,
            *view.grades(one.design),
            one.design.web_depth,
            one.objective,
            one.material_cost,
            one.weight,
            one.max_ratio,
            _yes(one.feasible),
            _yes(one.verified),
            "; ".join(one.failing),
            one.total_cost,
            one.co2,
        ]
        for rank, one in enumerate(view.candidates, start=1)
    ]
    return Table(columns, rows)


def _standing(candidate: Candidate) -> str:
    if not candidate.verified:
        return "unverified"
    return "passes" if candidate.feasible else "fails"


def _yes(truth: bool) -> str:
    return "yes" if truth else "no"
