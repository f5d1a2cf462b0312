"""An estimate's files. It has no shell model to show, and draws nothing, to be quick."""

from pathlib import Path

from rich.console import Console

from pipeline.files import write_all
from pipeline.girder.outcome import Outcome
from pipeline.report.girder import costs, tables
from pipeline.report.girder.files import DRAWING, MESH, TABLES
from pipeline.report.girder.findings import worst_first
from pipeline.report.girder.result import result_json
from pipeline.report.girder.view import View
from pipeline.report.plain import Fact, Opening, Part, inputs_part, parts_page, print_opening
from pipeline.report.tables import Column, Table
from pipeline.report.units import RATIO, percent, ratio_text
from pipeline.study import design_toml, plates_csv

NOT_VERIFIED = (
    "No shell model has analysed this design, and its ratios are predictions. Do not build from "
    "it: leave out --estimate for a verified design, with its warnings on bracing and buckling."
)
_MOST_CHECKS = 15


def write_results(outcome: Outcome, folder: Path) -> None:
    view = View(outcome)
    study, design = view.study, view.verdict.design
    files = {
        "design.toml": "# An estimate, not verified.\n" + design_toml(study, design),
        "plates.csv": plates_csv(study, design),
        "checks.csv": tables.checks(view).csv(),
        "report.html": _page(view),
        "result.json": result_json(view),
    }
    # An earlier design's other files would pass for this one's.
    replacing = (folder / MESH).is_file() and (folder / "result.json").is_file()
    write_all(folder, files)
    for name in {*TABLES, DRAWING, MESH} - set(files) if replacing else ():
        if (folder / name).is_file():
            (folder / name).unlink()


def print_summary(outcome: Outcome, console: Console) -> None:
    print_opening(_opening(View(outcome)), console)


def _opening(view: View) -> Opening:
    verdict, measure = view.verdict, view.objective
    assert view.prototype and view.prototype.band is not None
    band = view.prototype.band
    low, high = (verdict.objective * (1 + side * band) for side in (-1, 1))
    facts = [
        Fact(view.objective_title, measure.show(verdict.objective)),
        Fact("Error band", f"±{percent(band)}", f"{measure.number(low)} to {measure.show(high)}"),
        Fact("Weight", view.units.weight.show(verdict.weight), "webs and flanges of both girders"),
        Fact("Predicted ratio", ratio_text(view.governing.ratio), view.governing.title),
    ]
    return Opening(
        view.study.name,
        f"{view.code.title}. {view.prototype_text}",
        view.headline,
        "doubtful" if view.feasible else "bad",
        facts[:2] + facts[3:] if view.objective_name == "weight" else facts,
        [f"{name}, predicted ratio {ratio_text(ratio)}" for name, ratio in view.failures],
        [n.text for n in view.notices if n.level == "warning" or n.clause == "prototype"],
        NOT_VERIFIED,
        tables.plates(view),
    )


def _page(view: View) -> str:
    columns = [*map(Column, ("Clause", "Check", "Block")), Column("Predicted ratio", RATIO)]
    worst = [f for f in worst_first(view.worst_of_checks) if not f.sized_to_pass][:_MOST_CHECKS]
    rows = [(f.check.clause, f.check.name, f.block, f.ratio) for f in worst]
    mirrored = " The blocks cover the left half and are mirrored." * view.study.symmetric
    parts = [
        Part("Plates", [tables.plates(view), f"Flanges are width × thickness.{mirrored}"]),
        Part("Cost and CO2", [costs.breakdown(view).without_empty_columns()]),
        Part("The leading checks", [Table(columns, rows), "checks.csv lists them all."]),
        inputs_part((line.key, line.value, line.default) for line in view.study.inputs),
    ]
    return parts_page(_opening(view), parts)
