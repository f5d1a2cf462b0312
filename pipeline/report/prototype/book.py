"""A book of standard designs: one page with charts, CSV files, and each design's own results."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from rich.console import Console

from pipeline.files import write_all
from pipeline.girder.sizes import SIZES
from pipeline.prototype.book import Book, Entry
from pipeline.report import plots
from pipeline.report.girder.view import block_grade
from pipeline.report.json_out import FORMAT, json_text
from pipeline.report.page import REVIEW, Section, program_version
from pipeline.report.plain import Fact, Figure, Opening, Part, parts_page, print_opening
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.text import counted, shortened
from pipeline.report.units import RATIO, SYSTEMS, Measure, Units, ratio_text

_FROM_RESULTS = ["feasible", "verified", "max_ratio", "objective", "material_cost", "total_cost"]
_FROM_RESULTS += ["weight_t", "design"]


def write_results(book: Book, folder: Path) -> None:
    for entry in book.entries:
        write_all(folder / _folder(book, entry), entry.files)
    with plots.plotting():
        chart = _chart(book)
    links = [(_spans(book, entry), _folder(book, entry), _plates(entry)) for entry in book.entries]
    parts: list[Part | Section] = [
        Part("Designs", [_overview(book), _basis(book)]),
        Part("Against the span", [chart]),
        Section("prototype/plates.html", "Plates", {"designs": links}),
    ]
    files = {"designs.csv": _sheet(book).csv(), "report.html": parts_page(_opening(book), parts)}
    write_all(folder, files | {"result.json": _json(book)})


def print_summary(book: Book, console: Console) -> None:
    print_opening(_opening(book), console)


def _opening(book: Book) -> Opening:
    entries = book.entries
    failing = [entry for entry in entries if not entry.design.feasible]
    changes = [
        f"{entry.grades} from {_spans(book, entry)}"
        for number, entry in enumerate(entries)
        if book.changes_at(number)
    ]
    first = next((entry.grades for entry in entries if entry.design.feasible), "none")
    warned = sum(bool(entry.warnings) for entry in entries)
    return Opening(
        f"{book.model.name}: standard designs",
        f"Under {entries[0].study.code}. Each design was analysed on the shell model.",
        f"{counted(len(entries) - len(failing), 'verified design')} of {len(entries)} "
        "pass every check",
        "bad" if failing else "good",
        [
            Fact("Spans", f"{_spans(book, entries[0])} to {_spans(book, entries[-1])}"),
            Fact("Best grades", first, f"then {', '.join(changes)}" if changes else "throughout"),
        ],
        [f"{_spans(book, e)}: {'; '.join(e.design.failing[:3])}" for e in failing],
        [f"The reports of {counted(warned, 'design')} hold warnings. Read them."] * bool(warned),
        REVIEW,
        _overview(book),
    )


def _spans(book: Book, entry: Entry) -> str:
    return book.model.family.spans_text(entry.study.bridge.spans)


def _folder(book: Book, entry: Entry) -> str:
    return _spans(book, entry).replace(" + ", "-").replace(" ", "")


def _units(book: Book) -> Units:
    return SYSTEMS[book.entries[0].study.units]


def _per_area(entry: Entry, amount: float | None) -> float | None:
    bridge = entry.study.bridge
    return None if amount is None else amount / (bridge.length * bridge.deck.width)


def _cost(entry: Entry) -> float | None:
    design = entry.design
    return design.total_cost if "total-cost" in entry.study.objective else design.material_cost


def _area_measures(book: Book) -> tuple[Measure, Measure]:
    """Of weight and of cost."""
    units, study = _units(book), book.entries[0].study
    area, label = units.distance.size**2, f"{units.distance.label}2"
    weight = Measure("kg", 1e-3) if study.units == "SI" else units.weight
    return (
        Measure(f"{weight.label} per {label}", weight.size / area, 1),
        Measure(f"{study.currency} per {label}".strip(), 1 / area),
    )


def _basis(book: Book) -> str:
    total = "total-cost" in book.entries[0].study.objective
    cost = "The cost is the total, fabricated." if total else "So does the cost."
    return (
        f"The weight counts the webs and flanges of both girders. {cost} Both are over the deck's "
        "whole area. Grades are listed block by block from the left end."
    )


def _overview(book: Book) -> Table:
    weight, cost = _area_measures(book)
    columns = [
        *map(Column, ("Spans", "Grades")),
        Column("Depth", replace(_units(book).plate, decimals=1)),
        Column("Steel", weight),
        Column("Cost", cost),
        Column("Ratio", RATIO),
        Column("Note"),
    ]
    rows: list[list[Cell]] = [
        [
            _spans(book, entry),
            entry.grades,
            entry.design.design.web_depth,
            _per_area(entry, entry.design.weight),
            _per_area(entry, _cost(entry)),
            entry.design.max_ratio,
            "grades change" if book.changes_at(n) else None if entry.design.feasible else "fails",
        ]
        for n, entry in enumerate(book.entries)
    ]
    return Table(columns, rows).without_empty_columns()


def _plates(entry: Entry) -> tuple[str, Table]:
    units, design = SYSTEMS[entry.study.units], entry.design
    columns = [Column("Block"), Column("To", units.distance), Column("Grade")]
    columns += [Column(title, units.plate) for title in ("Top flange", "Web", "Bottom flange")]
    rows: list[list[Cell]] = [
        [
            block.name,
            block.end,
            block_grade(block),
            units.sizes(block.top_width, block.top_thickness),
            units.sizes(design.design.web_depth, block.web_thickness),
            units.sizes(block.bottom_width, block.bottom_thickness),
        ]
        for block in design.design.blocks
    ]
    outcome = "passes" if design.feasible else "FAILS"
    return f"{outcome}, ratio {ratio_text(design.max_ratio)}", Table(columns, rows)


def _sheet(book: Book) -> Table:
    """One row for each design, with each block's plates along it."""
    units, (weight, cost), first = _units(book), _area_measures(book), book.entries[0].study
    columns = [
        *(Column(f"span {n}", units.distance) for n in range(1, len(first.bridge.spans) + 1)),
        *map(Column, ("grades", "grades change", "feasible", "verified")),
        Column("max ratio", RATIO),
        Column("web depth", units.plate),
        Column("weight", units.weight),
        Column("cost", Measure(first.currency)),
        Column("weight", weight),
        Column("cost", cost),
    ]
    for number in range(1, len(first.blocks) + 1):
        columns += [Column(f"block {number} {title}") for title in ("name", "grade", "web grade")]
        columns.append(Column(f"block {number} end", units.distance))
        columns += [Column(f"block {number} {size}", units.plate) for size in SIZES]
    rows = []
    for number, entry in enumerate(book.entries):
        design = entry.design
        truths = (book.changes_at(number), design.feasible, design.verified)
        row: list[Cell] = [*entry.study.bridge.spans, entry.grades]
        row += ["yes" if truth else "no" for truth in truths]
        row += [design.max_ratio, design.design.web_depth, design.weight, _cost(entry)]
        row += [_per_area(entry, design.weight), _per_area(entry, _cost(entry))]
        for block in design.design.blocks:
            row += [block.name, block.grade, block.web_grade, block.end]
            row += [getattr(block, size) for size in SIZES]
        rows.append(row)
    return Table(columns, rows)


def _chart(book: Book) -> Figure:
    units, entries, (weight, cost) = _units(book), book.entries, _area_measures(book)
    shown: list[tuple[str, Measure, Callable[[Entry], float | None]]] = [
        ("Cost", cost, lambda entry: _per_area(entry, _cost(entry))),
        ("Steel", weight, lambda entry: _per_area(entry, entry.design.weight)),
        ("Web depth", units.plate, lambda entry: entry.design.design.web_depth),
    ]
    shown = [item for item in shown if any(item[2](entry) is not None for entry in entries)]
    titles = [measure.heading(title) for title, measure, _ in shown]
    figure, panels = plots.stacked(titles, 105, units.distance.heading("Mean span"))
    x = np.array([np.mean(entry.study.bridge.spans) for entry in entries]) / units.distance.size
    colours = {g: plots.colour(n) for n, g in enumerate(dict.fromkeys(e.grades for e in entries))}
    edges = [colours[entry.grades] for entry in entries]
    faces = [c if e.design.feasible else "white" for e, c in zip(entries, edges, strict=True)]
    for axes, (_, measure, read) in zip(panels, shown, strict=True):
        y = np.array([read(entry) for entry in entries], dtype=float) / measure.size
        axes.plot(x, y, color=plots.SOFT, linewidth=0.7)
        axes.scatter(x, y, s=28, facecolors=faces, edgecolors=edges, zorder=3)
        for number in filter(book.changes_at, range(len(entries))):
            axes.axvline(x[number - 1 : number + 1].mean(), color=plots.SOFT, lw=0.7, ls="--")
    keys = [(shortened(grades, 40), colour) for grades, colour in colours.items()]
    caption = "A dashed line marks a change of the best grades, and a hollow dot a failure."
    return Figure(plots.finished(figure, keys), caption)


def _json(book: Book) -> str:
    designs = []
    for number, entry in enumerate(book.entries):
        result = json.loads(entry.files["result.json"])
        cost = _per_area(entry, _cost(entry))
        designs.append(
            {
                "spans_m": [span / 1e3 for span in entry.study.bridge.spans],
                "folder": _folder(book, entry),
                "grades": entry.grades,
                "grades_change": book.changes_at(number),
                "weight_kg_per_m2": 1e9 * (_per_area(entry, entry.design.weight) or 0),
                "cost_per_m2": None if cost is None else 1e6 * cost,
                **{key: result[key] for key in _FROM_RESULTS},
            }
        )
    return json_text(
        {
            "format": FORMAT,
            "kind": "prototype-table",
            "name": book.model.name,
            "code": book.entries[0].study.code,
            "version": program_version(),
            "feasible": all(entry.design.feasible for entry in book.entries),
            "designs": designs,
        }
    )
