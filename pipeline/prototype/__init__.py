"""Train a model of a family of bridges once, then design any of them in seconds.

Each function does what the `twingirder prototype` command of its name does, and returns the
content of `result.json`. Lengths are in the units that the family's file uses for them. Bad input
raises `pipeline.InputError`, and any other failure RuntimeError.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pipeline.prototype.choice import Choice

__all__ = ["design", "table", "train"]

_Path = str | os.PathLike[str]


def train(
    family: _Path,
    out: _Path,
    *,
    workers: int | None = None,
    dask: str | None = None,
    fresh: bool = False,
) -> dict[str, Any]:
    from pipeline.batch.order import Resources
    from pipeline.prototype.orders import run_training

    resources = Resources(workers, dask, fresh)
    return run_training(Path(family), Path(out), resources, summaries=False).result


def design(
    model: _Path,
    out: _Path,
    *,
    spans: Sequence[float],
    girder_spacing: float | None = None,
    deck_width: float | None = None,
    study: _Path | None = None,
    estimate: bool = False,
    fresh: bool = False,
) -> dict[str, Any]:
    from pipeline.prototype.designing import design_member

    choice = _choice(model, study, girder_spacing, deck_width)
    return design_member(choice, spans, Path(out), estimate=estimate, fresh=fresh)


def table(
    model: _Path,
    out: _Path,
    *,
    spans: Sequence[Sequence[float]] | None = None,
    step: float | None = None,
    girder_spacing: float | None = None,
    deck_width: float | None = None,
    study: _Path | None = None,
    workers: int | None = None,
    dask: str | None = None,
    fresh: bool = False,
) -> dict[str, Any]:
    from pipeline.batch.order import Resources
    from pipeline.prototype.orders import run_book

    choice = _choice(model, study, girder_spacing, deck_width)
    resources = Resources(workers, dask, fresh)
    return run_book(choice, spans, step, Path(out), resources, summaries=False).result


def _choice(
    model: _Path, study: _Path | None, spacing: float | None, width: float | None
) -> "Choice":
    from pipeline.prototype.choice import Choice

    return Choice(Path(model), None if study is None else Path(study), spacing, width)
