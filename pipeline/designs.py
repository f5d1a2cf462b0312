"""Checking and exporting a sized design, in this process and without Prefect."""

from pathlib import Path
from typing import Any

from rich.console import Console
from threadpoolctl import threadpool_limits

from pipeline.errors import InputError
from pipeline.files import write_atomically
from pipeline.kinds import Designs, Kind, open_study
from pipeline.output import prepare_folder, read_result, would_be_replaced

EXPORT_SUFFIXES = (".vtu", ".msh", ".inp")


def check_file(path: Path, out: Path, console: Console | None = None) -> dict[str, Any]:
    """Write the results, print their summary if there is a console, and return `result.json`."""
    kind, designs, study, design = _read(path)
    prepare_folder(out)
    check = designs.check.load()
    with threadpool_limits(1):  # as in a search, so that the ratios are the same to the last bit
        outcome = check(study, design)
    # An engineer who edits a run's design.toml in place keeps the comments and units in it.
    original = path.read_bytes() if would_be_replaced(path, out) else None
    try:
        kind.write_results(outcome, out)
    finally:
        if original is not None and path.read_bytes() != original:
            write_atomically(out / "design.toml", original)
    if console is not None:
        kind.print_summary(outcome, console)
    return read_result(out)


def export_file(path: Path, stage: str, out: Path) -> None:
    if out.suffix.lower() not in EXPORT_SUFFIXES or out.is_dir():
        raise InputError(
            f"{out}: --out must name a file whose suffix gives the format: "
            f"{', '.join(EXPORT_SUFFIXES)}."
        )
    _, designs, study, design = _read(path)
    prepare_folder(out.parent)
    designs.export(study, design, stage, out)


def _read(path: Path) -> tuple[Kind, Designs, Any, Any]:
    kind, document = open_study(path)
    if kind.designs is None:
        raise InputError(
            f"{path}: only a girder has a design to check or export. "
            "Give this study to `twingirder run`."
        )
    study, design = kind.designs.read(document)
    return kind, kind.designs, study, design
