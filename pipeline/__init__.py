"""Run a study, or check a design, from Python."""

import os
from pathlib import Path
from typing import Any

from pipeline.errors import InputError

__all__ = ["InputError", "check", "run"]


def run(
    study_path: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    workers: int | None = None,
    dask: str | None = None,
    fresh: bool = False,
    prototype: str | os.PathLike[str] | None = None,
) -> dict[str, Any]:
    """Search a study as `twingirder run` does, and return the content of `result.json`.

    Raises InputError on bad input, and RuntimeError on any other failure. A study with no
    feasible design is neither: its result has "feasible" false.
    """
    from pipeline.batch.launch import run_studies
    from pipeline.batch.order import Resources
    from pipeline.prototype.orders import study_reader

    resources, read = Resources(workers, dask, fresh), study_reader(prototype, out)
    [finished] = run_studies([Path(study_path)], Path(out), resources, summaries=False, read=read)
    return finished.result


def check(design_path: str | os.PathLike[str], out: str | os.PathLike[str]) -> dict[str, Any]:
    """Check a design as `twingirder check` does, and return the content of `result.json`.

    Raises InputError on bad input.
    """
    from pipeline.designs import check_file

    return check_file(Path(design_path), Path(out))
