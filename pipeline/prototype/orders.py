"""Training, the book and a warm start, as orders for the flow that `run` uses."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipeline.batch.events import Finished
from pipeline.batch.launch import run_studies
from pipeline.batch.order import Reader, Resources, read_any
from pipeline.errors import InputError
from pipeline.kinds import GIRDER, Kind, Late

if TYPE_CHECKING:
    from pipeline.prototype.choice import Choice, Length, Spans


def _job(search: str, report: str) -> Kind:
    return replace(
        GIRDER,
        search=Late(f"pipeline.prototype.{search}"),
        write_results=Late(f"pipeline.report.prototype.{report}:write_results"),
        print_summary=Late(f"pipeline.report.prototype.{report}:print_summary"),
        ranks=False,
    )


TRAINING, BOOK = _job("training:train", "training"), _job("book:compile_book", "book")
WARM_START = replace(GIRDER, search=Late("pipeline.prototype.warm_start:search"))


def run_training(path: Path, out: Path, resources: Resources, summaries: bool = True) -> Finished:
    from pipeline.prototype.family import family_of
    from pipeline.prototype.storage import FAMILY, RECORD
    from pipeline.study.files import girder_document

    family, copy = family_of(girder_document(path)), out / FAMILY
    if copy.exists() and not (out / RECORD).exists() and not copy.samefile(path):
        raise InputError(f"{copy}: the model would be written over this file. Change --out.")
    return _run(path, TRAINING, family, out, resources, summaries)


def run_book(
    choice: "Choice",
    spans: "Sequence[Spans] | None",
    step: "Length | None",
    out: Path,
    resources: Resources,
    summaries: bool = True,
) -> Finished:
    from pipeline.prototype.book import stepped_spans
    from pipeline.prototype.choice import keep_off_models, length_of

    family = choice.model.family
    if spans and step is not None:
        raise InputError("Give the spans or a step, and not both.")
    apart = None if step is None else length_of(step, family.spans.unit, "--step")
    rows = dict.fromkeys(map(choice.spans, spans) if spans else stepped_spans(family, apart))
    studies = [choice.member(row) for row in sorted(rows, key=sum)]
    keep_off_models(out)
    return _run(choice.folder, BOOK, (choice.model, studies), out, resources, summaries)


def study_reader(folder: str | os.PathLike[str] | None, out: str | os.PathLike[str]) -> Reader:
    """For `run`. With a model's folder, each study must be one that the model covers."""
    if folder is None:
        return read_any
    from pipeline.prototype.choice import keep_off_models
    from pipeline.prototype.storage import open_model

    model = open_model(Path(folder))
    keep_off_models(Path(out))

    def read(path: Path) -> tuple[Kind, Any]:
        kind, study = read_any(path)
        if kind is not GIRDER:
            raise InputError(f"{path}: only a girder study can start from --prototype.")
        model.require_covers(study, path)
        return WARM_START, (study, model)

    return read


def _run(
    path: Path, kind: Kind, job: object, out: Path, resources: Resources, summaries: bool
) -> Finished:
    [finished] = run_studies(
        [path], out, resources, summaries=summaries, read=lambda _: (kind, job)
    )
    return finished
