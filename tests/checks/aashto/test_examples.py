"""The clause functions against worked examples. examples.json names the source of each figure."""

import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from checks.aashto.clauses import (
    appendix_a6,
    buckling,
    deck,
    fatigue,
    lateral_loads,
    plastic,
    shear,
    stiffeners,
    web,
)
from checks.sections import ISection

EXAMPLES = json.loads(Path(__file__).with_name("examples.json").read_text(encoding="utf-8"))
KSI = 6.894757
KIP_PER_CUBIC_FOOT = 16_018.46  # kg/m³
KINDS = {}


def kind(function):
    KINDS[function.__name__] = function
    return function


def plates(i):
    names = ("b_top", "t_top", "D", "tw", "b_bot", "t_bot", "Fy_top", "Fyw", "Fy_bot")
    return ISection(*(np.float64(i.section[name]) for name in names))


def bars(i):
    """Area, height above the web and yield."""
    if not hasattr(i, "deck"):
        return 0.0, 0.0, 0.0
    (layer,) = i.deck["rebar"]
    return layer["A"], i.deck["haunch"] + i.deck["ts"] - layer["depth"], layer["Fy"]


def elastic(i, state):
    if state == "steel":
        return plates(i).steel
    if state == "rebar":
        return plates(i).with_bars(*bars(i)[:2])
    ratio = i.deck["n"] * (3 if state == "3n" else 1)
    return plates(i).composite(i.deck["beff"], i.deck["ts"], i.deck["haunch"], ratio)


def sagging(i):
    return plastic.sagging_plastic(plates(i), *(i.deck[k] for k in ("beff", "ts", "haunch", "fc")))


@kind
def modular_ratio(i):
    Ec = deck.concrete_modulus(i.wc * KIP_PER_CUBIC_FOOT, i.fc * KSI) / KSI
    return {"Ec": Ec, "n": i.E / Ec}


@kind
def section_properties(i):
    e = elastic(i, i.state)
    top = plates(i).depth - e.axis
    moduli = {"S_top": e.inertia / top, "S_bot": e.inertia / e.axis}
    return {"A": e.area, "I": e.inertia, "y_top": top, "y_bot": e.axis, **moduli}


@kind
def deck_reinforcement(i):
    least = deck.least_bars(i.deck_area * i.beff / i.deck_width)
    return {"As_min": least, "phi_fr": deck.cracking_limit(i.fc * KSI) / KSI}


@kind
def plastic_moment(i):
    if i.flexure == "positive":
        return vars(sagging(i))
    area, height, strength = bars(i)
    Mp, Dcp = plastic.hogging_plastic(plates(i), area * strength, height)
    return {"Mp": Mp, "Dcp": Dcp}


@kind
def positive_flexure(i):
    m, s, p = i.moments, plates(i), sagging(i)
    MD1 = m.get("MD1") or 1.25 * m["DC1"]
    MD2 = m.get("MD2") or 1.25 * m["DC2"] + 1.5 * m["DW"]

    def flange(face, sign, Fy):
        steel, long, short = (sign * elastic(i, e).stress(1, face) for e in ("steel", "3n", "n"))
        return plastic.yield_moment(Fy, MD1 + MD2, MD1 * steel + MD2 * long, short)

    My = min(flange(0.0, 1, s.bottom_yield), flange(s.depth, -1, s.top_yield))
    Mn, cap = plastic.compact_resistance(p.Mp, p.Dp, p.Dt), plastic.continuous_span_limit(i.Rh, My)
    return {
        "MAD": My - MD1 - MD2,
        "My": My,
        "Mn_uncapped": Mn,
        "Mn_cap": cap,
        "Mn": min(Mn, cap),
        "ductility_ratio": p.Dp / plastic.ductility_limit(p.Dt),
    }


@kind
def load_shedding(i):
    awc = web.web_to_flange(i.Dc, i.tw, i.bfc * i.tfc)
    slenderness, limit = 2 * i.Dc / i.tw, web.noncompact_limit(i.E, i.Fyc, awc)
    Rb = web.load_shedding(awc, slenderness, limit)
    return {"awc": awc, "lambda_w": slenderness, "lambda_rw": limit, "Rb": Rb}


@kind
def bend_buckling(i):
    if hasattr(i, "ds"):
        k = web.stiffened_bend_buckling_coefficient(i.D, i.Dc, i.ds)
    else:
        k = web.bend_buckling_coefficient(i.D, i.Dc)
    return {"k": k, "Fcrw": web.bend_buckling(i.E, i.D, i.tw, k, i.Fyc, i.Fyw, i.Rh)}


@kind
def moment_gradient(i):
    return {"Cb": buckling.moment_gradient(abs(i.Mmax), i.MA, i.MB, i.MC)}


@kind
def lateral_torsional_buckling(i):
    rt = buckling.gyration_radius(i.bfc, i.tfc, i.Dc, i.tw)
    Fyr, plateau = 0.5 * i.Fyc, buckling.PLATEAU
    if i.edition < 10:
        Fyr, plateau = buckling.residual_yield(i.Fyc, i.Fyw), 1.0
    Lp, Lr = buckling.bracing_limits(i.E, rt, i.Fyc, Fyr, plateau)
    uniform = buckling.uniform_lateral_buckling(i.E, i.Lb, rt, i.Fyc, Fyr, i.Rh, plateau)
    Fnc = i.Rb * buckling.lateral_buckling(i.Cb, uniform, i.Rh * i.Fyc)
    Fe = i.Cb * buckling.elastic_lateral_buckling(i.E, i.Lb, rt)
    return {"rt": rt, "Lp": Lp, "Lr": Lr, "Fyr": Fyr, "Fnc": Fnc, "Fe": Fe}


@kind
def flange_local_buckling(i):
    Fyr = buckling.residual_yield(i.Fyc, i.Fyw)
    compact, noncompact = buckling.local_limits(i.E, i.Fyc, Fyr)
    Fnc = buckling.local_buckling(i.E, i.bfc, i.tfc, i.Fyc, i.Fyw, i.Rb, i.Rh)
    limits = {"lambda_pf": compact, "lambda_rf": noncompact}
    return {"lambda_f": i.bfc / (2 * i.tfc), "Fyr": Fyr, "Fnc": Fnc, **limits}


@kind
def lateral_amplification(i):
    Lp, _ = buckling.bracing_limits(i.E, i.rt, i.Fyc, i.Fyc)
    Fe = i.Cb * i.Rb * buckling.elastic_lateral_buckling(i.E, i.Lb, i.rt)
    limit = 1.1 * Lp * np.sqrt(i.Cb * i.Rb * i.Fyc / i.fbu)
    return {"Lb_limit": limit, "Fe": Fe, "AF": buckling.amplification(i.fbu, Fe)}


def flange_resistance(i, bfc, tfc, Fyc, Dc, Rh, *, sheds):
    s = i.section
    f = SimpleNamespace(**vars(i), **s, bfc=bfc, tfc=tfc, Fyc=Fyc, Dc=Dc, Rh=Rh, edition=10)
    f.Rb = load_shedding(f)["Rb"] if sheds else 1.0
    Fnc = min(flange_local_buckling(f)["Fnc"], lateral_torsional_buckling(f)["Fnc"])
    return {"Dc": Dc, "Rh": Rh, "Rb": f.Rb, "Fnc": Fnc, "Fcrw": bend_buckling(f)["Fcrw"]}


@kind
def deck_casting(i):
    s = plates(i)
    fbu, ft = -s.steel.stress(i.Mu, s.depth), s.steel.stress(i.Mu, 0.0)
    Dc = web.depth_in_compression(s.depth, s.top_thickness, fbu, ft)
    r = flange_resistance(i, s.top_width, s.top_thickness, s.top_yield, Dc, 1.0, sheds=False)
    return r | {
        "fbu": fbu,
        "ratio_yield": (fbu + i.fl) / s.top_yield,
        "ratio_buckling": (fbu + i.fl / 3) / r["Fnc"],
        "ratio_web": fbu / r["Fcrw"],
    }


@kind
def negative_flexure(i):
    s = plates(i)
    Dc = elastic(i, "rebar").axis - s.bottom_thickness
    Rh = web.hybrid_factor(Dc, s.web_thickness, s.bottom_area, s.web_yield, s.bottom_yield)
    r = flange_resistance(i, s.bottom_width, s.bottom_thickness, s.bottom_yield, Dc, Rh, sheds=True)
    return r | {"ratio": i.fbu / r["Fnc"]}


@kind
def hybrid_factor(i):
    beta = web.web_to_flange(i.Dn, i.tw, i.Afn)
    return {"beta": beta, "Rh": web.hybrid_factor(i.Dn, i.tw, i.Afn, i.Fyw, i.fn)}


@kind
def web_shear(i):
    unstiffened = i.panel == "unstiffened"
    k = shear.UNSTIFFENED_COEFFICIENT if unstiffened else shear.shear_coefficient(i.D, i.do)
    C, Vp = shear.buckling_ratio(i.E, i.D, i.tw, i.Fyw, k), shear.plastic_shear(i.D, i.tw, i.Fyw)
    result = {"k": k, "C": C, "Vcr": C * Vp, "Vn": C * Vp}
    if i.panel == "interior":
        areas = shear.web_to_flanges(i.D, i.tw, sum(i.flange_areas))
        Vn = shear.tension_field(Vp, C, i.do / i.D, full=areas <= shear.FULL_FIELD_LIMIT)
        result |= {"web_to_flange": areas, "Vn": Vn}
    return result


@kind
def fatigue_resistance(i):
    category = fatigue.CATEGORIES[i.category]
    if i.life == "infinite":
        return {"dFn": category.threshold / KSI, "ratio": i.stress_range * KSI / category.threshold}
    N = fatigue.cycles(i.ADTT_SL, i.cycles_per_truck)
    return {"N": N, "dFn": fatigue.finite_life(category, N) / KSI}


@kind
def infinite_life_traffic(i):
    categories = {**fatigue.CATEGORIES, "stud": fatigue.STUD}
    return {name: fatigue.infinite_life_traffic(categories[name]) for name in i.categories}


@kind
def stud_fatigue(i):
    N = fatigue.cycles(i.ADTT_SL, i.cycles_per_truck)
    dFn = fatigue.finite_life(fatigue.STUD, N) / KSI
    Zr = dFn * deck.stud_area(i.d)
    return {"N": N, "dFn": dFn, "Zr": Zr, "pitch": deck.fatigue_pitch(i.per_row, Zr, i.Vsr)}


@kind
def stud_strength(i):
    fc, area, steel = i.deck["fc"], i.deck["beff"] * i.deck["ts"], plastic.yield_force(plates(i))
    Qn, phi = deck.stud_strength(i.d, i.Fu), 1.0
    if i.edition < 10:
        Qn, phi = deck.stud_strength_to_2020(i.d, i.Fu, fc, i.Ec), 0.85
    Pp = deck.sagging_force(fc, area, steel)
    total = Pp + deck.hogging_force(fc, area, steel)
    counts = {"n_end_to_max": Pp / (phi * Qn), "n_max_to_pier": total / (phi * Qn)}
    forces = {"P_deck": deck.sagging_force(fc, area, np.inf), "P_steel": steel, "P_total": total}
    return {"Qn": Qn, **forces, **counts}


@kind
def transverse_stiffener(i):
    It1 = stiffeners.buckling_inertia(i.D, i.tw, i.do)
    It2 = stiffeners.tension_field_inertia(i.E, i.D, i.Fyw, i.Fys, i.bt / i.tp)
    return {
        "bt_min": stiffeners.least_transverse_width(i.D, 0.0, two_inches=2.0),
        "It": stiffeners.transverse_inertia(i.bt, i.tp),
        "It1": It1,
        "It2": It2,
        "It_required": stiffeners.required_inertia(It1, It2, i.Vu, i.phi_Vcr, i.phi_Vn),
    }


@kind
def bearing_stiffener(i):
    As, r = stiffeners.bearing_column(i.bt, i.tp, i.tw)
    Pn = stiffeners.column_resistance(i.E, i.D, As, r, i.Fys)
    bearing = stiffeners.bearing_resistance(i.bt, i.tp, i.clip, i.Fys)
    return {
        "R_bearing": bearing,
        "As": As,
        "r": r,
        "Pn": Pn,
        "Pr": stiffeners.COMPRESSION_FACTOR * Pn,
    }


@kind
def longitudinal_stiffener(i):
    return {
        "bl_max": stiffeners.greatest_width(i.E, i.ts, i.Fys),
        "Il_min": stiffeners.least_longitudinal_inertia(i.D, i.tw, i.do),
        "r_min": stiffeners.least_longitudinal_radius(i.E, i.do, i.Fys, i.Fyc, i.Rh),
    }


def a6_example(i):
    """By the 8th edition: λrw of 5.7 √(E/Fyc), the shorter plateau and the greater Fyr."""
    s, Fy = plates(i), i.section["Fy_bot"]
    limit, Sxc = web.noncompact_limit(i.E, Fy, 1.0), i.Myc / Fy
    compact = appendix_a6.compact_limit(i.E, Fy, i.Mp / i.Myc, i.Dc, i.Dcp, limit)
    cap = appendix_a6.plastified(i.Mp, i.Myc, 2 * i.Dc / s.web_thickness, compact, limit) / Sxc
    rt = buckling.gyration_radius(s.bottom_width, s.bottom_thickness, i.Dc, s.web_thickness)
    X = appendix_a6.torsion_constant(s) / (Sxc * (s.depth + s.web_depth) / 2)
    Fyr = appendix_a6.residual_yield(Fy, s.web_yield, i.Myt, Sxc)
    uniform = appendix_a6.uniform_lateral_buckling(i.E, i.Lb, rt, X, Fy, Fyr, cap, plateau=1.0)
    return {"Rpc": cap / Fy, "Mnc": Sxc * buckling.lateral_buckling(i.Cb, uniform, cap)}


KINDS["appendix_a6"] = a6_example


@kind
def system_buckling(i):
    s = plates(i)
    c, t = s.depth - s.top_thickness / 2 - s.steel.axis, s.steel.axis - s.bottom_thickness / 2
    Iyc, Iyt = s.top_area * s.top_width**2 / 12, s.bottom_area * s.bottom_width**2 / 12
    Ieff = buckling.effective_lateral_inertia(Iyc, Iyt, c, t)
    Mgs = buckling.system_buckling(i.E, i.spacing, i.L, s.steel.inertia, Ieff, i.Cbs)
    return {"Ix": s.steel.inertia, "Ieff": Ieff, "Mgs": Mgs, "limit_on_sum_Mu": 0.7 * Mgs}


@pytest.mark.parametrize("case", EXAMPLES["cases"], ids=lambda case: case["id"])
def test_worked_example(case):
    found = KINDS[case["kind"]](SimpleNamespace(**case["inputs"]))
    source = f"{EXAMPLES['sources'][case['source']]}; clause {case['clause']}"
    for name, expected in case["expected"].items():
        assert found[name] == pytest.approx(expected, rel=case["rtol"]), f"{name} in {source}"


def test_overhang_brackets_give_the_lateral_stress_of_nsba_example_1():
    # 255 lb/ft of concrete, 275 lb/ft and 3 kip of construction load; 14.41 ksi once amplified.
    w, P = (1.25 * 0.255 + 1.5 * 0.275) / 12, 1.5 * 3
    first_order = lateral_loads.bracket_moment(w, P, 42, 69, 288) / (16**2 / 6)
    assert first_order * buckling.amplification(26.55, 52.24) == pytest.approx(14.41, rel=0.005)
