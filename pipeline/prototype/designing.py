"""Designing one bridge from a stored model, in this process and without Prefect."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from rich.console import Console
from threadpoolctl import threadpool_limits

from checks.check import Notice
from pipeline import report
from pipeline.errors import InputError
from pipeline.girder.outcome import Outcome, PrototypeUse, SearchRecord
from pipeline.girder.search.combinations import count_combinations
from pipeline.girder.study import Study
from pipeline.girder.verdict import checked
from pipeline.output import prepare_folder, read_result, would_be_replaced
from pipeline.prototype.choice import Choice, Spans, keep_off_models
from pipeline.prototype.correction import Bridge
from pipeline.prototype.model import Model
from pipeline.prototype.short_search import Proof, Proposal, propose, prove
from pipeline.report.prototype import estimate as estimate_report
from pipeline.store import Store, default_store

_NOTABLE_OVERREACH = 0.1  # of the samples' range


def design_member(
    choice: Choice,
    spans: Spans,
    out: Path,
    *,
    estimate: bool,
    fresh: bool,
    console: Console | None = None,
) -> dict[str, Any]:
    """Write the results, print their summary if there is a console, and return `result.json`."""
    study, store = choice.member(choice.spans(spans)), default_store(fresh)
    keep_off_models(out)
    if choice.study and would_be_replaced(choice.study, out):
        raise InputError(f"{choice.study}: the design would be written over it. Change --out.")
    prepare_folder(out)
    with threadpool_limits(1), _stray_output_dropped():
        outcome = outcome_of(study, choice.model, None if estimate else store)
    writer = estimate_report if estimate else report
    writer.write_results(outcome, out)
    if console is not None:
        writer.print_summary(outcome, console)
    return read_result(out)


def outcome_of(study: Study, model: Model, store: Store | None) -> Outcome:
    """Verified if there is a store for the shell's solutions, and else an estimate."""
    began = time.perf_counter()
    proposal = propose(study, model.correction)
    candidate = proposal.candidate
    if store is None:
        proof = Proof(checked(study, candidate.design, proposal.effects), candidate, 0, 0)
    else:
        proof = prove(proposal, store)
    band = model.accuracy.band if store is None else None
    record = SearchRecord(
        candidates=[proof.candidate],
        errors=(),
        combinations=count_combinations(study),
        shell_designs=proof.solved,
        reused=proof.reused,
        surrogate_error=model.accuracy.moments.mean,
        seconds=time.perf_counter() - began,
        prototype=PrototypeUse(model.name, compared=proposal.compared, band=band),
    )
    notices = (*proof.verdict.notices, *_doubts(model, proposal, proof))
    return Outcome(study, replace(proof.verdict, notices=notices), record)


def _doubts(model: Model, proposal: Proposal, proof: Proof) -> Iterator[Notice]:
    if not proof.candidate.feasible:
        text = "The short search found no feasible design. A full `twingirder run` still may."
        yield Notice("warning", "prototype", text)
    if not proof.verdict.verified:
        bridge = Bridge.of(proposal.sizing.study, proof.candidate.design)
        if model.correction.overreach(bridge) > _NOTABLE_OVERREACH:
            text = (
                "These plates lie outside the range that the model was trained on, so the error "
                "band may not hold. Leave out --estimate, to verify them."
            )
            yield Notice("warning", "prototype", text)


@contextmanager
def _stray_output_dropped() -> Iterator[None]:
    """HiGHS prints debugging lines of its own as it picks stock sizes."""
    if sys.__stdout__ is None or sys.__stdout__.closed:
        yield
        return
    sys.__stdout__.flush()
    kept = os.dup(1)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)
