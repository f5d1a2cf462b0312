"""Runs the stages that a study's method asks for, and checks the result afresh."""

from dataclasses import dataclass, field, replace

import numpy as np

from checks.arrays import Array, Mask
from pipeline.search.d_values import correct, growths
from pipeline.search.fully_stressed import Budget, Sized, resize
from pipeline.search.repair import repair
from pipeline.study.plain import PASS_MARK
from pipeline.truss import messages
from pipeline.truss.nlp import optimize
from pipeline.truss.records import Section, Study
from pipeline.truss.structure import Structure
from pipeline.truss.verdict import Verdict, verdict_of

# The work that each stage may take, as seconds of Structure.analyses_in.
RESIZING_WORK, CORRECTING_WORK, REPAIRING_WORK = 5.0, 2.5, 4.0
MOST_TESTED = 4000  # groups: the d-values take a dense inverse


@dataclass(frozen=True)
class Stage:
    name: str
    work: str
    objective: float


@dataclass
class Progress:
    """What the stages have to tell."""

    areas: Array
    stiffened: Mask
    sharing: Mask
    stages: list[Stage] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # told only if the design fails
    unfinished: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Swept:
    width: float
    objective: float
    volume: float
    feasible: bool
    converged: bool


@dataclass(frozen=True, eq=False)
class Outcome:
    study: Study
    verdict: Verdict
    fully_stressed: Sized
    d_values: Array | None  # after stage 1
    stages: tuple[Stage, ...]
    converged: bool
    faults: tuple[str, ...]
    warnings: tuple[str, ...]
    sweep: tuple[Swept, ...] = ()


def solve(study: Study) -> Outcome:
    return replace(_designed(study), sweep=tuple(_swept(study, width) for width in study.widths))


def _designed(study: Study) -> Outcome:
    structure = Structure(study, [section.choices for section in study.sections])
    budget = Budget(structure.analyses_in(RESIZING_WORK))
    first = resize(structure, structure.start(), study.tolerance, budget)
    structure = structure.frozen(first.basis.picks)
    progress = Progress(first.areas, np.zeros(len(first.areas), bool), first.held)
    progress.stages.append(Stage("Fully stressed", f"resizings: {first.passes}", first.cost))
    d_values = None
    if len(study.groups) <= MOST_TESTED:
        response = structure.respond(first.areas)
        d_values = response.rates @ growths(response, first.floors)
    else:
        progress.remarks.append(f"With over {MOST_TESTED} groups, the d-value test is left out.")

    if first.runaway:
        progress.faults.append(messages.runaway(study, first.changes))
        progress.unfinished.append("The resizing did not converge: its first pass is shown.")
    elif study.heading.method == "nlp":
        _optimize(structure, progress)
    elif study.heading.method == "fully-stressed":
        _finish(structure, first, progress)
    else:
        corrected = first if d_values is None else _correct(structure, first, progress)
        _finish(structure, _repair(structure, corrected, progress), progress)

    verdict = verdict_of(structure, progress.areas, progress.stiffened, progress.sharing)
    faults = () if verdict.feasible else (*progress.faults, *messages.failures(study, verdict))
    doubts = (*study.warnings, *progress.remarks, *messages.odd_sections(study, verdict))
    stages, warnings = tuple(progress.stages), (*progress.unfinished, *doubts)
    return Outcome(
        study, verdict, first, d_values, stages, not progress.unfinished, faults, warnings
    )


def _correct(structure: Structure, sized: Sized, progress: Progress) -> Sized:
    study = structure.study
    assert study.area_step
    passes = structure.analyses_in(CORRECTING_WORK)
    done = correct(structure, sized, study.area_step, study.tolerance, passes)
    work = f"steps: {done.steps}" + messages.HURRIED * done.hurried
    progress.stages.append(Stage("Corrected by d-values", work, done.sized.cost))
    progress.sharing = done.sized.floors > 0
    if done.pending.size:
        progress.unfinished.append(messages.uncorrected(study, done.steps, done.pending))
    return done.sized


def _repair(structure: Structure, sized: Sized, progress: Progress) -> Sized:
    study = structure.study
    passes = structure.analyses_in(REPAIRING_WORK)
    done = repair(structure, sized, study.max_area_step, study.tolerance, passes)
    if study.limits:
        work = f"repairs: {done.repairs}" + messages.HURRIED * done.hurried
        progress.stages.append(Stage("Repaired for displacement", work, done.sized.cost))
        progress.stiffened = done.sized.floors > sized.floors
    if done.stop == "unreachable":
        progress.faults.append(messages.unreachable(study, done.nearest))
    elif done.stop == "out of work":
        progress.unfinished.append(
            f"The repair of displacements did not converge in {done.repairs} steps. "
            'Try method = "nlp".'
        )
    return done.sized


def _finish(structure: Structure, sized: Sized, progress: Progress) -> None:
    study = structure.study
    progress.areas, progress.sharing = sized.areas, progress.sharing | sized.held
    if not sized.settled(study.tolerance):
        progress.unfinished.append(messages.unsettled(study, sized.changes))
        short = structure.respond(sized.areas).shortfall
        if short > PASS_MARK and structure.respond(short * sized.areas).shortfall <= PASS_MARK:
            progress.areas = short * sized.areas
            progress.remarks.append(f"Every area was then multiplied by {short:.4f}, to be safe.")
    if sized.held.any():
        progress.remarks.append(messages.held(study, sized.held))


def _optimize(structure: Structure, progress: Progress) -> None:
    found = optimize(structure, progress.areas)
    progress.stages.append(Stage("Optimized", found.method, found.cost))
    progress.areas, progress.sharing = found.areas, np.ones(len(found.areas), bool)
    response = structure.respond(found.areas)
    progress.stiffened = progress.sharing & (response.excess * PASS_MARK >= 1)
    if found.nearest > PASS_MARK:
        progress.faults.append(messages.unreachable(structure.study, found.nearest))
    if found.stop != "converged":
        progress.unfinished.append(messages.unoptimized(response, found.stop))


def _swept(study: Study, width: float) -> Swept:
    sections = tuple(_at_width(section, width) for section in study.sections)
    found = _designed(replace(study, sections=sections))
    verdict = found.verdict
    return Swept(width, verdict.objective, verdict.volume, verdict.feasible, found.converged)


def _at_width(section: Section, width: float) -> Section:
    """A fitted radius holds for one depth only, so the sweep takes the plates' own."""
    if section.shape not in ("box", "h"):
        return section
    choices = (
        replace(choice, profile=replace(choice.profile, size=width, fit=None))
        for choice in section.choices
    )
    return replace(section, choices=tuple(choices))
