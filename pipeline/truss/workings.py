"""The governing checks in numbers, to follow by hand."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from checks.truss.grades import EULER
from pipeline.report.plain import Working
from pipeline.report.units import significant
from pipeline.truss.records import AXES, Study
from pipeline.truss.verdict import Verdict

_n = partial(significant, figures=5)


def workings(study: Study, verdict: Verdict) -> Iterator[str | Working]:
    """The member that each rule uses most, and the worst displacement."""
    for ratios, title, lines in (
        (verdict.ratios[0], "Tension", _tension),
        (verdict.ratios[1], "Compression", _compression),
        (verdict.ratios[2], "Slenderness", _slenderness),
    ):
        if ratios.any():
            member = int(ratios.argmax())
            grade = verdict.choices[member].grade
            yield f"{title}: member {study.members[member]}{f', of {grade}' if grade else ''}."
            yield Working(list(lines(study, verdict, member)))
    if study.limits:
        row, case = verdict.worst_movement
        at, moved = study.limits[row], verdict.displacements[row]
        yield f"Displacement: node {study.nodes[at.node]} in {AXES[at.axis]}."
        yield Working(
            [
                f"|X| = {_n(moved)} in load case “{study.cases[case]}”",
                f"|X| / limit = {_n(moved)} / {at.limit:g} = {moved / at.limit:.4f}",
            ]
        )


def _tension(study: Study, verdict: Verdict, member: int) -> Iterator[str]:
    allowable = float(verdict.choices[member].profile.steel.tension)
    yield from _stress(study, verdict, member, 1, allowable)


def _compression(study: Study, verdict: Verdict, member: int) -> Iterator[str]:
    profile, allowable = verdict.choices[member].profile, verdict.allowable[member]
    steel, slenderness = profile.steel, verdict.slenderness[member]
    if profile.shape != "plain":
        yield from _slenderness(study, verdict, member)
        if slenderness <= steel.short:
            yield f"λ ≤ {steel.short:g}, so σa = {steel.compression:g}"
        elif slenderness < steel.long:
            yield (
                f"{steel.short:g} < λ < {steel.long:g}, so σa = {steel.compression:g} − "
                f"{steel.slope:g} × ({_n(slenderness)} − {steel.short:g}) = {_n(allowable)}"
            )
        else:
            yield (
                f"λ ≥ {steel.long:g}, so σa = {EULER:,.0f} / ({steel.offset:g} + "
                f"{_n(slenderness)}²) = {_n(allowable)}"
            )
    yield from _stress(study, verdict, member, -1, allowable)


def _stress(study: Study, verdict: Verdict, member: int, sign: int, limit: float) -> Iterator[str]:
    forces, area = sign * verdict.response.analysis.forces[member], verdict.areas[member]
    stress = forces.max() / area
    yield f"|F| = {_n(forces.max())} in load case “{study.cases[forces.argmax()]}”"
    yield f"σ = |F| / A = {_n(forces.max())} / {_n(area)} = {_n(stress)}"
    yield f"σ / σa = {_n(stress)} / {_n(limit)} = {stress / limit:.4f}"


def _slenderness(study: Study, verdict: Verdict, member: int) -> Iterator[str]:
    profile, length = verdict.choices[member].profile, verdict.lengths[member]
    area, slenderness = verdict.areas[member], verdict.slenderness[member]
    width, depth, flange, web = (float(sizes[member]) for sizes in verdict.plates)
    webs = 1 if profile.shape == "h" else 2
    clear, radius = depth - 2 * flange, length / slenderness
    yield (
        f"A = flanges 2 × {_n(width)} × {_n(flange)} + web{'s' * (webs - 1)} {webs} × {_n(clear)} "
        f"× {_n(web)} = {_n(area)}"
    )
    if webs == 1:
        inertia = (2 * flange * width**3 + clear * web**3) / 12
    else:
        inertia = (width * depth**3 - (width - 2 * web) * clear**3) / 12
    own = np.sqrt(abs(inertia) / area)
    yield f"√(I / A) = √({_n(inertia)} / {_n(area)}) = {_n(own)}, from these plates"
    if not np.isclose(own, radius, rtol=1e-6):
        source = "the paper's interpolation" if webs == 2 else "its cap of 0.45 × the depth"
        yield f"r = {_n(radius)}, from {'radius_fit' if profile.fit else source}"
    limit = verdict.slenderness_limits[member]
    yield f"λ = l / r = {_n(length)} / {_n(radius)} = {_n(slenderness)}, against at most {limit:g}"
