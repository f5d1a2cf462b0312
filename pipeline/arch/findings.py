"""What the report says in words: faults, warnings and what is left out."""

from collections.abc import Iterator, Sequence

import numpy as np

from pipeline.arch.conflicts import Bound, Conflict
from pipeline.arch.optimize import Sized
from pipeline.arch.solve import Outcome
from pipeline.report.text import counted, listed
from pipeline.report.units import significant
from pipeline.study.plain import PASS_MARK

# EN 1993-1-1, 5.2.1(3): from this factor up, an elastic analysis may be of the first order.
_FIRST_ORDER = 10.0
_STOCKY = 28.0  # width / thickness that the rules of the day allowed even their strongest steel
_STOPS = {
    "iteration limit": "it reached its limit of iterations",
    "stalled": "no step helped any more",
    "infeasible": "it found no sizes that meet every limit",
}

LEFT_OUT = (
    "Buckling of the rib. The allowable stress is constant, and the in-plane buckling factor is "
    "reported but not designed for. Snap-through and buckling out of the plane are not computed.",
    "Buckling of plates, beyond the optional limit on their slenderness. The lightest sections "
    "are as wide and thin as their bounds allow.",
    "Second-order moments, imperfections, shear stress and shear deformation.",
    "The rib's own weight, unless it is part of the dead load. Impact, temperature, wind, "
    "earthquake and movement of the supports.",
    "Bending between nodes: loads reach the rib only at its nodes.",
    "Fatigue, joints, erection, and the stiffness of the deck.",
)


def faults(sized: Sized) -> Iterator[str]:
    analysis = sized.analysis
    conflicts = {conflict.check.rule: conflict for conflict in sized.conflicts}
    for rule, values in analysis.utilizations.items():
        if values.max() <= PASS_MARK:
            continue
        if rule in conflicts:
            yield _out_of_reach(conflicts[rule], float(values.max()))
        else:
            subject = "The start sizes break" if sized.stop is None else "The last design breaks"
            yield (
                f"{subject} the {rule} limit at {analysis.worst(rule).place}: "
                f"the utilization is {significant(values.max())}."
            )


def _out_of_reach(conflict: Conflict, utilization: float) -> str:
    together = f", together with that on {' and '.join(conflict.rivals)}" * bool(conflict.rivals)
    bounds = "; ".join(map(_bound, conflict.bounds))
    mend = f"In the way: {bounds}. Widen a bound, or ease the limit." if bounds else "Ease a limit."
    return (
        f"The {conflict.check.rule} limit can't be met within the size bounds{together}, at "
        f"{conflict.check.place}. Its utilization is {significant(utilization)} in the rib shown. "
        + mend
    )


def _bound(bound: Bound) -> str:
    text = f"{bound.key} = {bound.value:g}"
    if not bound.segments:
        return text
    return f"{text} in segment{'s' * (len(bound.segments) > 1)} {_runs(bound.segments)}"


def _runs(numbers: Sequence[int]) -> str:
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return listed([f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs])


def warnings(outcome: Outcome) -> Iterator[str]:
    sized, analysis = outcome.sized, outcome.sized.analysis
    if not sized.converged:
        worst = max(map(analysis.worst, analysis.utilizations), key=analysis.utilization)
        yield (
            f"The search did not converge: after {counted(sized.iterations, 'iteration')} "
            f"{_STOPS[str(sized.stop)]}. The largest utilization is "
            f"{analysis.utilization(worst):.3f}, for {worst.rule} at {worst.place}. A better rib "
            "may exist: try the other method, or other start sizes."
        )
    if (factor := outcome.buckling_factor) and factor < _FIRST_ORDER:
        yield _low_factor(factor)
    rule, ratios = max(analysis.section.plates.items(), key=lambda item: item[1].value.max())
    if ratios.value.max() > _STOCKY and not analysis.study.limits.plate_slenderness:
        yield (
            f"Nothing guards the plates against buckling: the {rule} is {ratios.value.max():.0f} "
            f"in segment {ratios.value.argmax()}. Set limits.plate_slenderness, or stiffen them."
        )
    if rises := [f"{swept.rise:g}" for swept in outcome.sweep if not swept.converged]:
        yield f"In the sweep, the search did not converge at a rise of {listed(rises)}."


def _low_factor(factor: float) -> str:
    opening = f"The in-plane buckling factor is only {significant(factor, 3)}"
    if factor <= 1:
        return (
            f"{opening}: THE RIB BUCKLES UNDER ITS WORKING LOADS. The paper's method does not "
            "check this. Do not use these sizes."
        )
    return (
        f"{opening}, and the paper's method does not check it. Below {_FIRST_ORDER:g} a "
        "first-order analysis is not enough: the real moments and deflections may be about "
        f"{factor / (factor - 1):.2f} times those shown."
    )
