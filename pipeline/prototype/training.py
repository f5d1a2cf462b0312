"""Training, stage by stage. Every step is seeded, so a rerun finds its solutions in the store."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

import surrogate
from checks.arrays import Array
from checks.girder import Effects
from checks.loads import Stage
from pipeline.errors import RunError
from pipeline.girder.sizes import girder_of
from pipeline.girder.solutions import Solved, analysis_version, solve
from pipeline.prototype import plan
from pipeline.prototype.beam_model import STAGES
from pipeline.prototype.correction import (
    Bridge,
    Correction,
    StageCorrection,
    corrected,
    inputs_of,
    intervals_of,
    shape_of,
    shares_of,
)
from pipeline.prototype.family import Family
from pipeline.prototype.model import Errors, Model
from pipeline.prototype.trials import Trial, accuracy_of, errors_of, moment_errors, try_design
from pipeline.runner import Failure, Runner
from pipeline.store import Store

SEED = 2002
MOST_ROUNDS = 4  # of added samples, which at most double the first plan
LEFT_OUT, TRIALS = 30, 10
GOOD_ENOUGH = 0.01  # the worst error of a moment, as a fraction of its peak
_POOL = 8  # bridges to choose from, for each one that is added
_SAMPLES_PER_INPUT = 4, 10  # in the first plan, at least and at most
# The first plan of a bridge this long may have so many samples. A solve's time grows as the
# length to the power 1.5, and with the mesh.
_LENGTH, _AFFORDABLE = 120e3, 300
_POLYNOMIALS = ("linear", "squares", "quadratic")

Job = TypeVar("Job")
Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Case:
    bridge: Bridge
    solved: Solved


@dataclass(frozen=True, eq=False)
class Training:
    model: Model
    rounds: Sequence[tuple[int, Errors]]  # samples so far, and their moments' leave-one-out errors
    kinds: dict[Stage, str]  # of surface, as cross-validation chose them
    left_out: Sequence[Trial]
    shell_designs: int
    reused: int
    seconds: float


def train(family: Family, runner: Runner, store: Store) -> Training:
    began = time.perf_counter()
    first = _first_count(family)
    cases = _solve(plan.samples(family, first, SEED), "solve samples", runner, store)
    intervals = intervals_of(cases[0].bridge.girder.layout)
    rounds = []
    for number in range(1, MOST_ROUNDS + 2):
        fits = _fit(cases, intervals, _POLYNOMIALS, runner)
        misses = _left_out_errors(cases, intervals, fits)
        rounds.append((len(cases), errors_of(misses)))
        if number > MOST_ROUNDS or (number > 1 and rounds[-1][1].worst < GOOD_ENOUGH):
            break
        added = _where_error_is(family, cases, misses, -(-first // MOST_ROUNDS), SEED + number)
        cases += _solve(added, f"add samples, round {number}", runner, store)

    fits = _fit(cases, intervals, (*_POLYNOMIALS, "gaussian process"), runner)
    correction = _correction(cases, intervals, fits)
    unseen = plan.samples(family, LEFT_OUT, SEED - 1)
    solved = _solve(unseen, "solve bridges left out", runner, store)
    left_out = [Trial(c.bridge, correction.effects(c.bridge), c.solved.effects) for c in solved]
    tried = [sample.study.bridge for sample in unseen[:TRIALS]]
    members = [family.member(b.spans, b.girder_spacing, b.deck.width) for b in tried]
    jobs = [(member, correction, store) for member in members]
    trials = _all("design bridges left out", try_design, jobs, runner)
    left_out += trials

    accuracy = accuracy_of(left_out)
    reused = sum(case.solved.reused for case in (*cases, *solved))
    return Training(
        Model(family, correction, accuracy, len(cases), analysis_version()),
        rounds,
        {stage: fit.kind for stage, fit in fits.items()},
        left_out,
        shell_designs=len(cases) + len(solved) - reused + sum(trial.solves for trial in trials),
        reused=reused + sum(trial.reused for trial in trials),
        seconds=time.perf_counter() - began,
    )


def _first_count(family: Family) -> int:
    study, spans = family.longest, family.spans.range
    varied = (family.girder_spacings is not None) + (family.deck_widths is not None)
    inputs = family.free_spans + varied + len(study.blocks) + 5
    length = len(study.bridge.spans) * (spans.low + spans.high) / 2
    affordable = _AFFORDABLE * (_LENGTH / length) ** 1.5 / study.mesh_refinement**3
    least, most = (inputs * each for each in _SAMPLES_PER_INPUT)
    return int(min(max(affordable, least), most))


def _all(
    stage: str, work: Callable[[Job], Result], jobs: Sequence[Job], runner: Runner
) -> list[Result]:
    """Going on without a job would make the model depend on a passing fault."""
    done = []
    for result in runner.map(stage, work, [(str(n), job) for n, job in enumerate(jobs, start=1)]):
        if isinstance(result, Failure):
            raise RunError(f"training broke down in the stage '{stage}': {result.cause}")
        done.append(result)
    return done


def _solve(samples: Sequence[plan.Sample], stage: str, runner: Runner, store: Store) -> list[Case]:
    return _all(stage, _solve_one, [(sample, store) for sample in samples], runner)


def _solve_one(job: tuple[plan.Sample, Store]) -> Case:
    sample, store = job
    return Case(Bridge.of(sample.study, sample.design), solve(sample.study, sample.design, store))


def _fit(
    cases: Sequence[Case], intervals: Sequence[int], kinds: Sequence[str], runner: Runner
) -> dict[Stage, surrogate.Fit]:
    jobs = [
        (
            _inputs(cases, stage),
            np.array([shares_of(c.bridge, stage, intervals, c.solved.effects) for c in cases]),
            kinds,
        )
        for stage in STAGES
    ]
    return dict(zip(STAGES, _all("fit surfaces", _fit_one, jobs, runner), strict=True))


def _fit_one(job: tuple[Array, Array, Sequence[str]]) -> surrogate.Fit:
    inputs, outputs, kinds = job
    return surrogate.fit(inputs, outputs, kinds=kinds)


def _inputs(cases: Sequence[Case], stage: Stage) -> Array:
    return np.array([inputs_of(case.bridge, stage) for case in cases])


def _left_out_errors(
    cases: Sequence[Case], intervals: Sequence[int], fits: dict[Stage, surrogate.Fit]
) -> list[Array]:
    """Of each sample's moments, as predicted from the other samples."""

    def predicted(number: int) -> Effects:
        bridge = cases[number].bridge
        by_stage = (corrected(bridge, s, intervals, fits[s].left_out[number]) for s in STAGES)
        return {key: values for effects in by_stage for key, values in effects.items()}

    return [moment_errors(predicted(n), case.solved.effects) for n, case in enumerate(cases)]


def _where_error_is(
    family: Family, cases: Sequence[Case], misses: Sequence[Array], count: int, seed: int
) -> list[plan.Sample]:
    pool = plan.samples(family, _POOL * count, seed)
    chosen = plan.where_error_is(
        np.array([shape_of(s.study, girder_of(s.study, s.design), "short-term") for s in pool]),
        np.array([shape_of(c.bridge.study, c.bridge.girder, "short-term") for c in cases]),
        np.array([errors.max() for errors in misses]),
        count,
    )
    return [pool[number] for number in chosen]


def _correction(
    cases: Sequence[Case], intervals: tuple[int, ...], fits: dict[Stage, surrogate.Fit]
) -> Correction:
    stages = {}
    for stage, fit in fits.items():
        keys, inputs = tuple(sorted(cases[0].bridge.beam[stage])), _inputs(cases, stage)
        stages[stage] = StageCorrection(keys, fit.surface, inputs.min(axis=0), inputs.max(axis=0))
    return Correction(intervals, stages)
