"""`result.json`. Its units are those of its keys, whatever the study used."""

from collections.abc import Sequence
from typing import Any

from pipeline.girder.bill import Item
from pipeline.girder.break_even import BreakEven, Switch
from pipeline.girder.outcome import Buckling, Candidate, SearchRecord
from pipeline.girder.study import Design
from pipeline.report.girder.costs import measure_of
from pipeline.report.girder.findings import Finding
from pipeline.report.girder.view import View
from pipeline.report.json_out import FORMAT, json_text
from pipeline.report.page import program_version
from pipeline.report.units import SYSTEMS

DEAD = ("dc1", "dc2", "dw")
# The cases that every code gives.
CASES = {
    "moment": (*DEAD, "ll_max", "ll_min", "fatigue_max", "fatigue_min"),
    "shear": (*DEAD, "ll_max", "ll_min"),
    "deflection": (*DEAD, "ll_max"),
    "reaction": (*DEAD, "ll_max", "ll_min"),
}

Json = dict[str, Any]


def result_json(view: View) -> str:
    study, verdict = view.study, view.verdict
    layout = verdict.girder.layout
    result = {
        "format": FORMAT,
        "kind": "girder",
        "name": study.name,
        "code": study.code,
        "version": program_version(),
        "feasible": view.feasible,
        "verified": verdict.verified,
        "max_ratio": verdict.max_ratio,
        "objective": verdict.objective,
        "material_cost": verdict.material_cost,
        "total_cost": verdict.bill.total_cost,
        "co2_t": verdict.bill.co2,
        "weight_t": verdict.weight,
        "other_weights_t": {k.replace(" ", "_"): t for k, t in verdict.other_weights.items()},
        "design": _design(verdict.design),
        "bill": [_item(item) for item in verdict.bill.items],
        "notices": [{"level": n.level, "clause": n.clause, "text": n.text} for n in view.notices],
        "checks": [_check(finding) for finding in view.findings],
        "effects": {
            "x_m": (layout.x / 1e3).tolist(),
            "moment_knm": _effects(view, "moment", 1e6),
            "shear_kn": _effects(view, "shear", 1e3),
            "deflection_mm": _effects(view, "deflection", 1),
        },
        "reactions": {
            "x_m": (layout.supports / 1e3).tolist(),
            "force_kn": _effects(view, "reaction", 1e3),
        },
        "buckling": _buckling(verdict.buckling) if verdict.buckling else None,
        "candidates": [_candidate(view, candidate) for candidate in view.candidates],
        "break_even": [_break_even(entry) for entry in view.break_even],
        "trade_off": _trade_off(view) if view.trade_off else None,
        "model": {"elements": int(verdict.elements), "dofs": int(verdict.dofs)},
        "search": _search(view.outcome.search),
        "estimate": _estimate(view),
    }
    return json_text(result)


def _design(design: Design) -> Json:
    blocks = [
        {
            "name": block.name,
            "start_m": block.start / 1e3,
            "end_m": block.end / 1e3,
            "grade": block.grade,
            "web_grade": block.web_grade,
            "top_flange_mm": [block.top_width, block.top_thickness],
            "web_mm": block.web_thickness,
            "bottom_flange_mm": [block.bottom_width, block.bottom_thickness],
            "stiffener_spacing_m": block.stiffener_spacing / 1e3,
            "longitudinal_stiffeners": int(block.longitudinal_stiffeners),
        }
        for block in design.blocks
    ]
    return {"web_depth_mm": design.web_depth, "blocks": blocks}


def _item(item: Item) -> Json:
    unit = measure_of(item, SYSTEMS["SI"])
    return {
        "item": item.name,
        "grade": item.grade or None,
        "quantity": item.quantity / unit.size,
        "unit": unit.label,
        "rate": None if item.rate is None else item.rate * unit.size,
        "amount": item.amount,
        "co2_t": item.co2,
        "illustrative": item.illustrative,
    }


def _break_even(entry: BreakEven) -> Json:
    def side(switch: Switch | None) -> Json | None:
        return {"price_per_t": switch.price, "candidate": switch.candidate} if switch else None

    sides = {"below": side(entry.below), "above": side(entry.above)}
    return {"grade": entry.grade, "price_per_t": entry.price} | sides


def _trade_off(view: View) -> Json:
    points = [_candidate(view, point) for point in view.trade_off]
    return {"against": view.study.trade_off, "points": points}


def _check(finding: Finding) -> Json:
    check = finding.check
    unit = SYSTEMS["SI"].of(check.dimension)
    return {
        "clause": check.clause,
        "name": check.name,
        "block": finding.block,
        "x_m": finding.x / 1e3,
        "demand": finding.demand / unit.size,
        "capacity": finding.capacity / unit.size,
        "unit": unit.label,
        "ratio": finding.ratio,
        "limit_state": check.limit_state,
        "confirmed": bool(check.confirmed),
    }


def _effects(view: View, quantity: str, size: float) -> dict[str, Sequence[float]]:
    effects = view.verdict.effects
    return {case: (effects[f"{quantity}.{case}"] / size).tolist() for case in CASES[quantity]}


def _buckling(buckling: Buckling) -> Json:
    modes = [{"factor": m.factor, "kind": m.kind, "x_m": m.x / 1e3} for m in buckling.modes]
    return {"modes": modes, "formula_factor": buckling.formula_factor}


def _candidate(view: View, candidate: Candidate) -> Json:
    grades, web_grades = view.grades(candidate.design)
    return {
        "grades": grades,
        "web_grades": web_grades,
        "web_depth_mm": candidate.design.web_depth,
        "feasible": bool(candidate.feasible),
        "verified": bool(candidate.verified),
        "objective": candidate.objective,
        "material_cost": candidate.material_cost,
        "total_cost": candidate.total_cost,
        "co2_t": candidate.co2,
        "weight_t": candidate.weight,
        "max_ratio": candidate.max_ratio,
        "failing": candidate.failing,
        "active": [{"block": b, "check": c, "ratio": r} for b, c, r in candidate.active],
        "optimality": candidate.optimality,
        "spread": candidate.spread,
        "design": _design(candidate.design),
    }


def _estimate(view: View) -> Json | None:
    if view.prototype is None or view.prototype.band is None:
        return None
    band, objective = view.prototype.band, view.verdict.objective
    return {"band": band, "low": objective * (1 - band), "high": objective * (1 + band)}


def _search(search: SearchRecord | None) -> Json:
    """A check solves its one design and fits nothing."""
    return {
        "shell_designs": int(search.shell_designs) if search else 1,
        "reused": int(search.reused) if search else 0,
        "surrogate_error": search.surrogate_error if search else 0.0,
        "saved": search.prototype.saved if search and search.prototype else 0,
        "seconds": search.seconds if search else 0.0,
        "combinations": int(search.combinations) if search else 1,
        "errors": [{"candidate": n, "cause": c} for n, c in (search.errors if search else ())],
    }
