"""The limits and combinations of the 2017 edition, by partial factors."""

import numpy as np

from checks.arrays import Array, Real
from checks.bridge import STEEL_MODULUS, STEEL_POISSON
from checks.jshb import grades
from checks.jshb.basis import Basis, Combination, Flange
from checks.jshb.buckling import outstand_ratio, web_factor
from checks.jshb.figures import Clause, Figure, figure
from checks.working import at

_SHEAR_YIELDS = (215.0, 235.0, 295.0, 315.0, 325.0, 335.0, 355.0, 400.0, 420.0, 430.0, 450.0, 500.0)
_SHEAR_TABLE = (125.0, 135.0, 170.0, 180.0, 185.0, 195.0, 205.0, 230.0, 240.0, 250.0, 260.0, 285.0)


def resistance_factor(fy: Real) -> Array:
    """ξ1 ξ2 Φ, where ξ2 is 0.95 for SBHS500 and 1 for the weaker steels."""
    return np.asarray(0.90 * 0.85 * np.interp(fy, (450, 500), (1.0, 0.95)))


def tension(fy: Real) -> Figure:
    """II eq. 5.4.22, and the upper bound in compression."""
    phi = resistance_factor(fy)
    return figure(phi * fy, "phi * fy", phi=phi, fy=fy)


def shear(fy: Real) -> Figure:
    """II eq. 5.4.28."""
    phi, tau_y = resistance_factor(fy), grades.strength(fy, _SHEAR_YIELDS, _SHEAR_TABLE)
    return figure(phi * tau_y, "phi * tau_y", phi=phi, tau_y=tau_y)


def outstand(flange: Flange, web_thickness: Real) -> Figure:
    """II eq. 5.4.5 to 5.4.7."""
    ratio, upper = outstand_ratio(flange, web_thickness), tension(flange.fy)
    plate = 12 * (1 - STEEL_POISSON**2) / (0.43 * np.pi**2 * STEEL_MODULUS)
    slender = np.maximum(ratio.value * np.sqrt(flange.fy * plate), 0.7)
    return figure(
        (0.7 / slender) ** 1.19 * upper.value,
        "R = outstand * sqrt(fy / E * 12 * (1 - nu^2) / (0.43 * pi^2))",
        "rho = (0.7 / max(R, 0.7))^1.19",
        "rho * sigma_limit",
        outstand=ratio,
        sigma_limit=upper,
        E=STEEL_MODULUS,
        nu=STEEL_POISSON,
    )


def lateral(flange: Flange, web_area: Real, length: Real) -> Figure:
    """II eq. 5.4.23 to 5.4.25. Where the line nears zero a tail keeps the ratio finite."""
    factor, upper = web_factor(flange, web_area), tension(flange.fy)
    alpha = 2 / np.pi * factor.value * np.sqrt(flange.fy / STEEL_MODULUS) * length / flange.width
    rho = np.minimum(1, np.maximum(1 - 0.412 * (alpha - 0.2), 0.1 / np.maximum(alpha, 1)))
    return figure(
        rho * upper.value,
        "alpha = 2 / pi * K * sqrt(fy / E) * l / b_f",
        "rho = min(1, max(1 - 0.412 * (alpha - 0.2), 0.1 / max(alpha, 1)))",
        "rho * sigma_limit",
        K=factor,
        sigma_limit=upper,
        E=STEEL_MODULUS,
        l=length,
    )


def column(slenderness: Figure, fy: Real) -> Figure:
    """II eq. 5.4.17."""
    upper = tension(fy)
    reduced = slenderness.value * np.sqrt(fy / STEEL_MODULUS) / np.pi
    rho = np.where(reduced <= 1, np.minimum(1, 1.109 - 0.545 * reduced), 1 / (0.773 + reduced**2))

    def working(point: int) -> Figure:
        stocky = at(reduced, point) <= 1
        return figure(
            rho * upper.value,
            "lam = slenderness * sqrt(fy / E) / pi",
            "rho = min(1, 1.109 - 0.545 * lam)" if stocky else "rho = 1 / (0.773 + lam^2)",
            "rho * sigma_limit",
            slenderness=slenderness,
            sigma_limit=upper,
            E=STEEL_MODULUS,
        )

    return Figure(rho * upper.value, governing=working)


def bearing(fy: Real) -> Figure:
    """II eq. 5.3.9, between flat plates."""
    upper = tension(fy)
    return figure(1.5 * upper.value, "1.5 * sigma_limit", sigma_limit=upper)


def concrete(strength: float) -> Figure:
    """II 14.6.2: 10.0 at a strength of 27, and 10.8 from 30 up."""
    limit = grades.strength(strength, (27.0, 30.0), (10.0, 10.8))
    return figure(limit, "sigma_table", sigma_table=limit)


def bars(fy: float) -> Figure:
    """II 14.6.2, for SD345."""
    return figure(180 * min(1, fy / 345), "180 * min(1, fy / 345)", fy=fy)


BASIS = Basis(
    clauses={
        "thickness": Clause("II 5.2.1", True),
        "outstand": Clause("II 5.4.2", True),
        "outstand ratio": Clause("II 5.4.2"),
        "bending": Clause("II 5.4.6", True),
        "lateral": Clause("II 5.4.6", True),
        "bracing": Clause("II 5.4.6"),
        "shear": Clause("II 5.4.7", True),
        "interaction": Clause("II 5.3.9", True),
        "web": Clause("II 13.4.2"),
        "panel": Clause("II 13.4.3"),
        "transverse": Clause("II 13.4.4"),
        "longitudinal": Clause("II 13.4.7"),
        "bearing": Clause("II 13.7"),
        "composite": Clause("II 14.2"),
        "cracked": Clause("II 14.6.2", True),
        "reinforcement": Clause("II 14.3.3"),
        "slab": Clause("II 14.6.2"),
        "studs": Clause("II 14.6.4"),
        "fatigue": Clause("II 8.2"),
        "deflection": Clause("II 3.8.2", True),
        "uplift": Clause("I 10.1"),
        "steels": Clause("II 4.1"),
        "span": Clause("I 1.1"),
        "traffic": Clause("I 8.2"),
    },
    greatest_yield=500.0,
    composite=(
        Combination("1.05 (D + creep + shrinkage) + 1.25 L + temperature", 1.05, 1.25, 1.05, 1.0),
    ),
    non_composite=Combination("1.05 D + 1.25 L", 1.05, 1.25),
    erection=Combination("1.05 (D + erection loads), on the bare steel", 1.05),
    uplift=Combination("1.05 D + 1.65 × 1.25 L", 1.05, 1.65 * 1.25, 1.05, 1.0),
    tension=tension,
    shear=shear,
    outstand=outstand,
    lateral=lateral,
    column=column,
    bearing=bearing,
    concrete=concrete,
    bars=bars,
    web_yields=grades.GRADE_YIELDS,
    web_ratios=(
        (152, 131, 124, 117, 110, 107),
        (256, 221, 208, 196, 185, 180),
        (311, 311, 293, 276, 260, 253),
    ),
    panel=((431, 97, 72, 72, 97), (1121, 151, 72, 113, 97), (3741, 235, 72, 176, 97)),
    stud=(12.2, 2.23),
    cracked_permanent=Combination(
        "1.05 (D + creep + shrinkage) + temperature, on steel and bars", 1.05, 0.0, 1.05, 1.0
    ),
)
