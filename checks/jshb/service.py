"""Deflection under traffic, and uplift at the bearings."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from checks.arrays import Array, Real
from checks.check import Check
from checks.jshb.actions import combine
from checks.jshb.analysis import Analysis
from checks.jshb.figures import Figure, figure, given

# Of the order of a small dead reaction. It keeps the ratio growing once no weight is left.
_LEAST_WEIGHT = 1e5


def deflection_limit(span: Real) -> Figure:
    """L/2000 up to 10 m, L/500 from 40 m, and a parabola between."""
    return figure(
        span / np.clip(2e7 / span, 500, 2000), "L / min(2000, max(500, 20000000 / L))", L=span
    )


def service_checks(analysis: Analysis) -> Iterator[Check]:
    span, own = analysis.stations.span_length, analysis.bridge.rules.deflection_limit
    limit = figure(span / own, f"L / {own!r}", L=span) if own else deflection_limit(span)
    case = "deflection.ll_max"
    sag = replace(given("delta", analysis.effects[case]), load="L, no impact", envelopes=(case,))
    clause = analysis.basis.clauses["deflection"]
    yield clause.check("deflection under traffic", "service", "length", sag, limit)
    if analysis.continuous and not analysis.bridge.rules.tie_downs:
        yield replace(uplift(analysis), indirect=True)


def reactions(analysis: Analysis, case: str) -> dict[str, Array]:
    """By action: at each point, those of the nearest support."""
    parts = analysis.permanent("reaction") | {"live": analysis.effects[case]}
    return {name: part[..., analysis.stations.support] for name, part in parts.items()}


def uplift(analysis: Analysis) -> Check:
    case, combinations = "reaction.ll_min", (analysis.basis.uplift,)
    parts = reactions(analysis, case)
    traffic = combine("R", {"live": parts.pop("live")}, -1, combinations, case)
    permanent = combine("R", parts, -1, combinations)
    lifting = np.maximum(traffic.value, 0)
    weight = np.maximum(-permanent.value, _LEAST_WEIGHT)
    applies = analysis.stations.at_support
    return analysis.basis.clauses["uplift"].check(
        "uplift",
        "strength",
        "force",
        figure(
            lifting + np.maximum(permanent.value, 0),
            "max(U_live, 0) + max(U_dead, 0)",
            U_live=traffic,
            U_dead=permanent,
        ),
        figure(np.maximum(-permanent.value, 0), "max(-U_dead, 0)", U_dead=permanent),
        applies=applies,
        continuous_ratio=np.where(applies, 1 + (lifting + permanent.value) / weight, 0.0),
    )
