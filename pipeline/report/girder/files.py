"""Every file of a girder's results."""

from collections.abc import Callable
from pathlib import Path

from fem.files import mesh_bytes
from pipeline.allocator import collector_paused
from pipeline.files import write_all
from pipeline.girder.outcome import Outcome
from pipeline.report.girder import costs, schedules, tables
from pipeline.report.girder.result import result_json
from pipeline.report.girder.view import View
from pipeline.report.tables import Table
from pipeline.study import design_toml, plates_csv

TABLES: dict[str, Callable[[View], Table]] = {
    "checks.csv": tables.checks,
    "candidates.csv": tables.candidates,
    "effects.csv": tables.effects,
    "reactions.csv": tables.reactions,
    "camber.csv": schedules.camber,
    "studs.csv": schedules.studs,
    "materials.csv": schedules.bill_of_materials,
    "costs.csv": costs.breakdown,
}
DRAWING, MESH = "elevation.dxf", "model.vtu"


def write_results(outcome: Outcome, out_dir: Path) -> None:
    """Nothing is written until every file is built, and `result.json` lands last."""
    with collector_paused():
        files = files_of(View(outcome))
    write_all(Path(out_dir), files)


def files_of(view: View) -> dict[str, bytes | str]:
    # These bring matplotlib and ezdxf, which take longer to import than the rest takes to run.
    from pipeline.report.girder.drawings import elevation_dxf
    from pipeline.report.girder.sections import report_html

    study, design, shell = view.study, view.verdict.design, view.shell
    mesh = mesh_bytes(".vtu", shell.nodes, shell.quads, shell.point_data, shell.cell_data)
    return {
        "design.toml": design_toml(study, design),
        "plates.csv": plates_csv(study, design),
        **{name: table(view).csv() for name, table in TABLES.items()},
        DRAWING: elevation_dxf(view),
        MESH: mesh,
        "report.html": report_html(view),
        "result.json": result_json(view),
    }
