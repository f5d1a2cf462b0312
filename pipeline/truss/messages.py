"""The words for a design that fails, or a search that didn't end: the cause and the place."""

from collections.abc import Iterator

import numpy as np

from checks.arrays import Array, Index, Mask
from pipeline.report.excerpts import named
from pipeline.study.faults import clipped
from pipeline.study.plain import PASS_MARK
from pipeline.truss.records import AXES, Study
from pipeline.truss.refusals import too_slender
from pipeline.truss.structure import Response
from pipeline.truss.verdict import OWN_RULES, Verdict

HURRIED = ", the last of them on many groups at once"
_MOST_TOLD = 3


def _groups(study: Study, groups: Index) -> str:
    return named("group", [study.groups[group] for group in groups])


def _members(study: Study, members: Index) -> str:
    return named("member", [study.members[member] for member in members])


def _largest_first(values: Array, above: float) -> Index:
    return np.argsort(-values, kind="stable")[: np.count_nonzero(values > above)]


def runaway(study: Study, changes: Array) -> str:
    groups = _groups(study, _largest_first(changes, changes.max() / 2))
    return (
        f"The truss can't carry its own weight: the areas of {groups} grow without end. "
        "Check unit_weight, or make the truss deeper or its steel stronger."
    )


def unsettled(study: Study, changes: Array) -> str:
    groups = _groups(study, _largest_first(changes, min(study.tolerance, changes.max() / 2)))
    return (
        f"The resizing did not converge: the last pass still changed {groups}, by up to "
        f"{changes.max():.1e} of an area, against a tolerance of {study.tolerance:g}. "
        'Loosen options.tolerance, or try method = "nlp".'
    )


def held(study: Study, groups: Mask) -> str:
    return (
        f"Resizing alone would not converge: {_groups(study, np.flatnonzero(groups))} swung "
        "between tie and strut, or between two grades, and kept the larger area."
    )


def uncorrected(study: Study, steps: int, pending: Index) -> str:
    return (
        f"The correction did not converge in {steps} steps: the d-value is still negative in "
        f'{_groups(study, pending)}. Raise options.area_step, or try method = "nlp".'
    )


def unreachable(study: Study, nearest: float) -> str:
    weight = " More steel adds weight as fast as stiffness." * (study.unit_weight > 0)
    other = ', or try method = "nlp"' * (study.heading.method != "nlp")
    return (
        "A displacement limit can't be reached by enlarging members: the search came no nearer "
        f"than {nearest:.4g} times the limit.{weight} Ease the limit or deepen the truss{other}."
    )


def unoptimized(response: Response, stop: str) -> str:
    study, ratios = response.structure.study, response.required / response.areas
    group = named("group", [study.groups[ratios.argmax()]])
    return (
        f"The optimizer did not converge ({stop}), so a better design may exist. The highest "
        f"utilization of a member, {ratios.max():.4f}, is in {group}."
    )


def failures(study: Study, verdict: Verdict) -> Iterator[str]:
    least = verdict.response.structure.bars.least_slenderness
    hopeless = _largest_first(least / verdict.slenderness_limits, 1)
    for member in hopeless[:_MOST_TOLD].tolist():
        limit, length = verdict.slenderness_limits[member], verdict.lengths[member]
        cause, mend = too_slender(study, member, length, least[member], limit)
        opening = "In compression," if verdict.response.compression[member] else "The"
        yield f"{opening} {cause}. {mend}."
    if len(hopeless) > _MOST_TOLD:
        yield f"Also too slender at any area: {_members(study, hopeless[_MOST_TOLD:])}."
    for rule, ratios in zip(OWN_RULES, verdict.ratios, strict=True):
        over = _largest_first(ratios, PASS_MARK)
        if (over := over[~np.isin(over, hopeless)]).size:
            loose = ratios[over[0]] - 1 < 10 * study.tolerance
            yield (
                f"The {rule} rule fails in {_members(study, over)}, with a utilization of up to "
                f"{ratios[over[0]]:.4f}.{' Tighten options.tolerance.' if loose else ''}"
            )
    yield from _movements(study, verdict)


def _movements(study: Study, verdict: Verdict) -> Iterator[str]:
    ratios = np.abs(verdict.response.movements)
    over = _largest_first(ratios.max(axis=1), PASS_MARK)
    for row in over[:_MOST_TOLD].tolist():
        at, case = study.limits[row], study.cases[ratios[row].argmax()]
        yield (
            f'The displacement of node "{clipped(study.nodes[at.node])}" in {AXES[at.axis]} is '
            f'{verdict.displacements[row]:.4g} in load case "{clipped(case)}", over its limit of '
            f"{at.limit:g}."
        )
    if len(over) > _MOST_TOLD:
        yield f"In all, {len(over)} of the {len(study.limits)} displacement limits fail."
    if over.size and study.heading.method == "fully-stressed":
        yield 'This method sizes for stress alone. Use "modified-fully-stressed" or "nlp".'


def odd_sections(study: Study, verdict: Verdict) -> Iterator[str]:
    """The rules give a radius for any area, also where nobody would weld such plates."""
    sizes = np.array([choice.profile.size or np.inf for choice in verdict.choices])
    if (stout := _largest_first(verdict.plates.flange / sizes, 0.25)).size:
        yield (
            f"No sensible section has the area of {_members(study, stout)}: plates up to "
            f"{verdict.plates.flange[stout].max():.3g} cm thick, which is over a quarter of the "
            "section's width or depth. Make the section larger."
        )
