"""A full search whose surfaces are fitted to a stored model's predictions, and not to solves."""

import time
from dataclasses import replace

from pipeline.girder.outcome import Outcome, PrototypeUse
from pipeline.girder.search.stages import search_on
from pipeline.girder.search.surfaces import fit_surfaces, sample_designs
from pipeline.girder.study import Study
from pipeline.prototype.correction import Bridge
from pipeline.prototype.model import Model
from pipeline.runner import Runner
from pipeline.store import Store


def search(job: tuple[Study, Model], runner: Runner, store: Store) -> Outcome:
    began, (study, model) = time.perf_counter(), job
    nominal, designs = sample_designs(study)
    effects = runner.call(
        "predict samples",
        lambda: [model.correction.effects(Bridge.of(nominal, d)) for d in designs],
    )
    surfaces, validation = runner.call(
        "fit surfaces", lambda: fit_surfaces(nominal, designs, effects)
    )
    outcome = search_on(surfaces, study, runner, store)
    assert outcome.search
    record = replace(
        outcome.search,
        surrogate_error=validation.error + model.accuracy.moments.mean,  # at most their sum
        seconds=time.perf_counter() - began,
        prototype=PrototypeUse(model.name, saved=len(designs)),
    )
    return replace(outcome, search=record)
