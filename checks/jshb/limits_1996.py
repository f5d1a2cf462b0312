"""The allowable stresses and combinations of 1996, in the units and clause numbers of 2002."""

import numpy as np

from checks.arrays import Real
from checks.jshb.basis import Basis, Combination, Flange
from checks.jshb.buckling import outstand_ratio, web_factor
from checks.jshb.figures import Clause, Figure, figure, given
from checks.jshb.grades import JIS_YIELDS, strength
from checks.working import at

# Table II 3.2.1, at `JIS_YIELDS`.
_TENSION = (125.0, 140.0, 175.0, 185.0, 190.0, 195.0, 210.0, 240.0, 245.0, 255.0)
_SHEAR = (75.0, 80.0, 100.0, 105.0, 110.0, 115.0, 120.0, 135.0, 140.0, 145.0)
_BEARING = (190.0, 210.0, 260.0, 280.0, 285.0, 295.0, 315.0, 355.0, 365.0, 380.0)
_LATERAL_SLOPE = (2.2, 2.4, 3.6, 3.8, 4.0, 4.2, 4.6, 6.0, 6.2, 6.6)
_LATERAL_START = (5.0, 4.5, 4.0, 4.0, 4.0, 4.0, 3.5, 4.5, 4.5, 5.0)

_GRADE_YIELDS = (235.0, 315.0, 355.0, 450.0)
# r0, k, r1 and c of a column, at `_GRADE_YIELDS`.
_COLUMN = ((18, 16, 15, 18), (0.82, 1.2, 1.5, 2.1), (92, 79, 75, 67), (6700, 5000, 4400, 3500))


def tension(fy: Real) -> Figure:
    """Also the upper bound in compression."""
    return given("sigma_a", strength(fy, JIS_YIELDS, _TENSION))


def shear(fy: Real) -> Figure:
    return given("tau_a", strength(fy, JIS_YIELDS, _SHEAR))


def bearing(fy: Real) -> Figure:
    return given("sigma_table", strength(fy, JIS_YIELDS, _BEARING))


def outstand(flange: Flange, web_thickness: Real) -> Figure:
    """II 4.2.3."""
    ratio, upper = outstand_ratio(flange, web_thickness), tension(flange.fy).value
    return figure(
        np.minimum(upper, 23_000 / np.maximum(ratio.value, 1) ** 2),
        "min(sigma_a, 23000 / max(outstand, 1)^2)",
        outstand=ratio,
        sigma_a=upper,
    )


def lateral(flange: Flange, web_area: Real, length: Real) -> Figure:
    """II 3.2.1. Where the line nears zero a tail keeps the ratio finite."""
    factor, upper = web_factor(flange, web_area), tension(flange.fy).value
    slope = np.interp(flange.fy, JIS_YIELDS, _LATERAL_SLOPE)
    start = np.interp(flange.fy, JIS_YIELDS, _LATERAL_START)
    x = factor.value * length / (2 * flange.width)
    return figure(
        np.minimum(upper, np.maximum(upper - slope * (x - start), 300 / np.maximum(x, 15))),
        "x = K * l / (2 * b_f)",
        "min(sigma_a, max(sigma_a - slope * (x - x_0), 300 / max(x, 15)))",
        K=factor,
        sigma_a=upper,
        slope=slope,
        x_0=start,
        l=length,
    )


def column(slenderness: Figure, fy: Real) -> Figure:
    """II 3.2.1."""
    upper, ratio = tension(fy).value, slenderness.value
    start, slope, end, offset = (np.interp(fy, _GRADE_YIELDS, row) for row in _COLUMN)
    stocky = figure(
        upper - slope * np.maximum(ratio - start, 0),
        "sigma_a - slope * max(slenderness - x_0, 0)",
        slenderness=slenderness,
        sigma_a=upper,
        slope=slope,
        x_0=start,
    )
    slender = figure(
        1.2e6 / (offset + ratio**2),
        "1200000 / (c + slenderness^2)",
        slenderness=slenderness,
        c=offset,
    )
    return Figure(
        np.where(ratio <= end, stocky.value, slender.value),
        governing=lambda point: stocky if at(ratio <= end, point) else slender,
    )


def concrete(strength: float) -> Figure:
    """II 11.3.1."""
    return figure(min(strength / 3.5, 10.0), "min(f_ck / 3.5, 10)", f_ck=strength)


def bars(fy: float) -> Figure:
    """II 11.3.1, for SD295 and stronger."""
    return figure(140 * min(1, fy / 295), "140 * min(1, fy / 295)", fy=fy)


_PRINCIPAL = Combination("D + L")

BASIS = Basis(
    clauses={
        "thickness": Clause("II 4.1.4", True),
        "outstand": Clause("II 4.2.3"),
        "outstand ratio": Clause("II 4.2.3", True),
        "bending": Clause("II 3.2.1"),
        "lateral": Clause("II 3.2.1"),
        "bracing": Clause("II 3.2.1"),
        "shear": Clause("II 10.2.3"),
        "interaction": Clause("II 10.2.5"),
        "web": Clause("II 10.4.2"),
        "panel": Clause("II 10.4.3"),
        "transverse": Clause("II 10.4.4"),
        "longitudinal": Clause("II 10.4.7"),
        "bearing": Clause("II 10.5.2"),
        "composite": Clause("II 11.2"),
        "reinforcement": Clause("II 11.2.3"),
        "slab": Clause("II 11.3.1"),
        "yield": Clause("II 11.3.2"),
        "studs": Clause("II 11.5"),
        "fatigue": Clause("2017 II 8.2"),
        "deflection": Clause("II 2.3", True),
        "uplift": Clause("I 4.1.2"),
        "steels": Clause("II 1.6"),
        "span": Clause("I 1.1"),
        "traffic": Clause("I 2.2.2"),
    },
    greatest_yield=450.0,
    composite=(
        _PRINCIPAL,
        Combination("D + L + creep + shrinkage", sustained=1.0, top_increase=1.15),
        Combination("D + L + creep + shrinkage + temperature", 1.0, 1.0, 1.0, 1.0, 1.15, 1.30),
    ),
    non_composite=_PRINCIPAL,
    erection=Combination("D + erection loads, on the bare steel", increase=1.25, top_increase=1.25),
    uplift=Combination("D + 2 L", 1.0, 2.0, 1.0, 1.0),
    tension=tension,
    shear=shear,
    outstand=outstand,
    lateral=lateral,
    column=column,
    bearing=bearing,
    concrete=concrete,
    bars=bars,
    web_yields=_GRADE_YIELDS,
    web_ratios=((152, 130, 123, 110), (256, 220, 209, 188), (310, 310, 294, 262)),
    panel=((345, 77, 58, 58, 77), (900, 120, 58, 90, 77), (3000, 187, 58, 140, 77)),
    stud=(9.4, 1.72),
    against_yield=Combination("1.3 D + 2 L + creep + shrinkage + temperature", 1.3, 2.0, 1.0, 1.0),
)
