"""Every file of a girder's results."""

from pathlib import Path

from fem.files import mesh_bytes
from pipeline.files import write_all
from pipeline.girder.outcome import Outcome
from pipeline.report.girder import tables
from pipeline.report.girder.result import result_json
from pipeline.report.girder.sections import report_html
from pipeline.report.girder.view import View
from pipeline.study import design_toml, plates_csv


def write_results(outcome: Outcome, out_dir: Path) -> None:
    """Nothing is written until every file is built, and `result.json` lands last."""
    write_all(Path(out_dir), _files(View(outcome)))


def _files(view: View) -> dict[str, bytes | str]:
    study, design, shell = view.study, view.verdict.design, view.verdict.shell
    return {
        "design.toml": design_toml(study, design),
        "plates.csv": plates_csv(study, design),
        "checks.csv": tables.checks(view).csv(),
        "candidates.csv": tables.candidates(view).csv(),
        "effects.csv": tables.effects(view).csv(),
        "reactions.csv": tables.reactions(view).csv(),
        "model.vtu": mesh_bytes(
            ".vtu", shell.nodes, shell.quads, shell.point_data, shell.cell_data
        ),
        "report.html": report_html(view),
        "result.json": result_json(view),
    }
