"""A study's search, stage by stage. Each stage's jobs are independent, and seeded."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from checks.arrays import Array
from pipeline.errors import RunError
from pipeline.girder.outcome import Outcome, SearchRecord
from pipeline.girder.search import combinations
from pipeline.girder.search.blockwise import BlockwiseSearch
from pipeline.girder.search.candidate import CandidateJob, Found, ranking, search_candidate
from pipeline.girder.search.combinations import Combination
from pipeline.girder.search.surfaces import Surfaces, Validation, fit_surfaces, sample_designs
from pipeline.girder.search.trade_off import trade_off
from pipeline.girder.solutions import Solved, solve
from pipeline.girder.study import Design, Study
from pipeline.girder.verdict import verdict_of
from pipeline.runner import Failure, RecordingRunner, Runner
from pipeline.store import Store

MOST_ENUMERATED = 128


def search(study: Study, runner: Runner, store: Store) -> Outcome:
    began = time.perf_counter()
    surfaces, validation, samples = learn_surfaces(study, runner, store)
    outcome = search_on(surfaces, study, runner, store, samples)
    assert outcome.search
    record = replace(
        outcome.search,
        surrogate_error=validation.error,
        solved_moments=validation.solved.ravel(),
        predicted_moments=validation.predicted.ravel(),
        seconds=time.perf_counter() - began,
    )
    return replace(outcome, search=record)


def search_on(
    surfaces: Surfaces, study: Study, runner: Runner, store: Store, samples: Sequence[Solved] = ()
) -> Outcome:
    """The record says nothing yet of the surfaces' error or of the time."""
    runner = RecordingRunner(runner)
    jobs = [
        (combination.name, CandidateJob(combination.sizing(study, surfaces), store, start))
        for combination, start in _worth_searching(study, surfaces, runner)
    ]
    results = runner.map("search candidates", search_candidate, jobs)
    found = [result for result in results if isinstance(result, Found)]
    if not found:
        name, cause = runner.failures[-1]
        raise RunError(f"the search broke down for every candidate. For {name}: {cause}")
    candidates = sorted((each.candidate for each in found), key=ranking)
    curve, further = trade_off(study, surfaces, candidates, runner, store)
    winner = candidates[0].design
    verdict = runner.call("verify the winner", partial(verdict_of, study, winner, store))

    solves = [(sample.key, sample.reused) for sample in samples]
    solves += [one for each in (*found, *further) for one in each.solves]
    fresh = {key for key, reused in solves if not reused}
    record = SearchRecord(
        candidates=candidates,
        errors=runner.failures,
        combinations=combinations.count_combinations(study),
        shell_designs=len(fresh),
        reused=len({key for key, _ in solves} - fresh),
        trade_off=curve,
    )
    return Outcome(study, verdict, record)


def learn_surfaces(
    study: Study, runner: Runner, store: Store
) -> tuple[Surfaces, Validation, list[Solved]]:
    nominal, designs = sample_designs(study)
    jobs = [(f"sample {i + 1}", (nominal, design, store)) for i, design in enumerate(designs)]
    solved = []
    for result in runner.map("solve samples", _solve_sample, jobs):
        # Fitting the rest would make the answer depend on a passing fault.
        if isinstance(result, Failure):
            raise RunError(f"a sample design could not be solved: {result.cause}")
        solved.append(result)
    effects = [sample.effects for sample in solved]
    surfaces, validation = runner.call(
        "fit surfaces", partial(fit_surfaces, nominal, designs, effects)
    )
    return surfaces, validation, solved


def _solve_sample(job: tuple[Study, Design, Store]) -> Solved:
    return solve(*job)


def _worth_searching(
    study: Study, surfaces: Surfaces, runner: Runner
) -> Iterator[tuple[Combination, Array | None]]:
    """At each depth the stiffening and block ends are settled first, and then serve every grade."""
    for depth in combinations.depths_of(study):
        base, start = combinations.as_offered(study, depth), None
        if combinations.has_free_arrangement(study):
            base, start = BlockwiseSearch(study, surfaces, runner, rearrange=True).finalists(base)[
                0
            ]
        if combinations.count_combinations(study) <= MOST_ENUMERATED:
            yield from ((graded, start) for graded in combinations.every_grading(study, base))
        else:
            yield from BlockwiseSearch(study, surfaces, runner).finalists(base)
