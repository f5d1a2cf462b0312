"""A book of standard designs over a family's range of spans, each verified."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

from pipeline.errors import InputError, RunError
from pipeline.girder.outcome import Candidate
from pipeline.girder.study import Study
from pipeline.prototype.designing import outcome_of
from pipeline.prototype.family import Family
from pipeline.prototype.model import Model
from pipeline.report.girder.files import files_of
from pipeline.report.girder.view import View
from pipeline.runner import Failure, Runner
from pipeline.store import Store

MOST_DESIGNS = 200
_USUAL_STEPS = 10  # at most, over the range


@dataclass(frozen=True, eq=False)
class Entry:
    study: Study
    design: Candidate
    grades: str
    warnings: tuple[str, ...]
    files: dict[str, bytes | str]  # its own results


@dataclass(frozen=True, eq=False)
class Book:
    model: Model
    entries: Sequence[Entry]  # the shortest bridge first

    def changes_at(self, number: int) -> bool:
        """Whether its grades differ from those of the feasible design before it."""
        entry = self.entries[number]
        before = [other for other in self.entries[:number] if other.design.feasible]
        return entry.design.feasible and bool(before) and before[-1].grades != entry.grades


def stepped_spans(family: Family, step: float | None) -> list[tuple[float, ...]]:
    """The longest span takes both ends of the range and each multiple of the step between.

    The others keep their ratio to it, as far as the range allows.
    """
    low, high, unit = family.spans.range.low, family.spans.range.high, family.spans.unit
    if step is None:
        step = _round_step((high - low) / float(unit.size)) * float(unit.size)
    if step <= (high - low) / MOST_DESIGNS:
        least = unit.show((high - low) / MOST_DESIGNS)
        raise InputError(f"--step is {unit.show(step)}. Give one over {least}.")
    between = (n * step for n in range(floor(low / step + 1e-6) + 1, ceil(high / step - 1e-6)))
    shares = [span / max(family.given_spans) for span in family.given_spans]
    rounding = float(unit.size) / 100
    return [
        tuple(
            longest if share == 1 else max(low, round(longest * share / rounding) * rounding)
            for share in shares
        )
        for longest in dict.fromkeys([low, *between, high])
    ]


def compile_book(job: tuple[Model, Sequence[Study]], runner: Runner, store: Store) -> Book:
    model, studies = job
    jobs = [(model.family.spans_text(s.bridge.spans), (s, model, store)) for s in studies]
    entries = []
    for (name, _), entry in zip(jobs, runner.map("design", _entry, jobs), strict=True):
        if isinstance(entry, Failure):
            raise RunError(f"the design for {name} broke down: {entry.cause}")
        entries.append(entry)
    return Book(model, entries)


def _entry(job: tuple[Study, Model, Store]) -> Entry:
    view = View(outcome_of(*job))
    warnings = tuple(notice.text for notice in view.notices if notice.level == "warning")
    grades = view.combination(view.verdict.design)
    return Entry(view.study, view.candidates[0], grades, warnings, files_of(view))


def _round_step(width: float) -> float:
    least = (width or 1.0) / _USUAL_STEPS
    decade = 10.0 ** floor(log10(least))
    return next(n * decade for n in (1, 2, 5, 10) if n * decade >= least * (1 - 1e-9))
