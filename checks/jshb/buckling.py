"""The measures of slenderness and the rules for webs that every edition shares."""

import numpy as np

from checks.arrays import Array, Index, Real
from checks.jshb import grades
from checks.jshb.basis import Basis, Flange
from checks.jshb.figures import Figure, figure, given
from checks.sections import ISection


def flanges(section: ISection) -> dict[str, Flange]:
    return {
        "top": Flange(section.top_width, section.top_thickness, section.top_yield),
        "bottom": Flange(section.bottom_width, section.bottom_thickness, section.bottom_yield),
    }


def outstand_ratio(flange: Flange, web_thickness: Real) -> Figure:
    return figure(
        (flange.width - web_thickness) / (2 * flange.thickness),
        "(b_f - t_w) / (2 * t_f)",
        b_f=flange.width,
        t_f=flange.thickness,
        t_w=web_thickness,
    )


def web_factor(flange: Flange, web_area: Real) -> Figure:
    """K, which is 2 until the web has twice the area of the compression flange."""
    return figure(
        np.sqrt(np.maximum(4, 3 + web_area / (2 * flange.width * flange.thickness))),
        "sqrt(max(4, 3 + A_w / (2 * b_f * t_f)))",
        A_w=web_area,
        b_f=flange.width,
        t_f=flange.thickness,
    )


def bracing_limit(fy: Real) -> Figure:
    """The greatest l/b of a compression flange. A thick plate keeps the value of its grade."""
    yields = (315, 325, 355, 400, 450, 500)
    return given("N_table", np.interp(fy, yields, (30, 27, 27, 25, 25, 23)))


def web_ratio(depth: Real, thickness: Real) -> Figure:
    return figure(depth / thickness, "b / t_w", b=depth, t_w=thickness)


def web_table(basis: Basis, fy: Real, stiffeners: Index) -> Array:
    """The greatest b/t of a fully stressed web with so many longitudinal stiffeners."""
    rows = [grades.slenderness(fy, basis.web_yields, row) for row in basis.web_ratios]
    return np.asarray(np.choose(stiffeners, rows))


def web_limit(table: Array, upper: Figure, compression: Figure) -> Figure:
    """A web that is not fully stressed may be up to a fifth more slender."""
    relief = np.sqrt(upper.value / np.maximum(compression.value, 1))
    return figure(
        table * np.clip(relief, 1, 1.2),
        "N_table * min(1.2, max(1, sqrt(sigma_limit / max(sigma, 1))))",
        N_table=table,
        sigma_limit=upper,
        sigma=compression,
    )


def panel_aspect(spacing: Real, depth: Real, thickness: Real, fy: Real) -> Figure:
    """At most 1 where a/b ≤ 1.5, or where the web is stocky enough to need no stiffeners."""
    stocky = grades.slenderness(fy, grades.GRADE_YIELDS, (70, 60, 57, 54, 50, 48))
    return figure(
        np.minimum(spacing / (1.5 * depth), depth / (thickness * stocky)),
        "min(a / (1.5 * b), b / (t_w * N_table))",
        a=spacing,
        b=depth,
        t_w=thickness,
        N_table=stocky,
    )


def panel_constants(basis: Basis, stiffeners: Index) -> Array:
    return np.array(basis.panel, dtype=float).T[:, stiffeners]


def panel_buckling(
    constants: Array, spacing: Real, depth: Real, thickness: Real, sigma: Figure, tau: Figure
) -> Figure:
    """The square root of the code's expression, which is at most 1 where that is.

    The code passes from the constants of a long panel to those of a short one where the two
    resistances to shear meet, so the greater serves.
    """
    c0, c1, c2, c3, c4 = constants
    shape = (depth / spacing) ** 2
    resistance = np.maximum(c1 + c2 * shape, c3 + c4 * shape)
    usage = (np.maximum(sigma.value, 0) / c0) ** 2 + (tau.value / resistance) ** 2
    return figure(
        (depth / (100 * thickness)) ** 2 * np.sqrt(usage),
        "c_shear = max(c_1 + c_2 * (b / a)^2, c_3 + c_4 * (b / a)^2)",
        "(b / (100 * t_w))^2 * sqrt((max(sigma, 0) / c_0)^2 + (tau / c_shear)^2)",
        sigma=sigma,
        tau=tau,
        a=spacing,
        b=depth,
        t_w=thickness,
        c_0=c0,
        c_1=c1,
        c_2=c2,
        c_3=c3,
        c_4=c4,
    )


def interaction(sigma: Figure, tau: Figure, sigma_limit: Figure, tau_limit: Figure) -> Figure:
    """Bending with shear at an edge of the web. Its limit is 1.2."""
    return figure(
        (sigma.value / sigma_limit.value) ** 2 + (tau.value / tau_limit.value) ** 2,
        "(sigma / sigma_limit)^2 + (tau / tau_limit)^2",
        sigma=sigma,
        tau=tau,
        sigma_limit=sigma_limit,
        tau_limit=tau_limit,
    )
