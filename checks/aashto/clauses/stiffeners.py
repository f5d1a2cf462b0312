"""Transverse, bearing and longitudinal stiffeners of flat plate: 6.10.11."""

import numpy as np

from checks.aashto.clauses.curves import ramp
from checks.arrays import Array, Real

COMPRESSION_FACTOR = 0.95


def least_transverse_width(D: Real, bf: Real, two_inches: float = 50.0) -> Array:
    """6.10.11.1.2."""
    return np.maximum(two_inches + D / 30, bf / 4)


def transverse_inertia(bt: Real, tp: Real) -> Real:
    """It of one plate, about the face of the web."""
    return tp * bt**3 / 3


def buckling_inertia(D: Real, tw: Real, do: Real) -> Array:
    """It1 (6.10.11.1.3)."""
    return np.asarray(np.minimum(do, D) * tw**3 * np.maximum(2.5 * (D / do) ** 2 - 2, 0.5))


def tension_field_inertia(E: float, D: Real, Fyw: Real, Fys: Real, slenderness: Real) -> Array:
    """It2 (6.10.11.1.3), for a plate with bt/tp = `slenderness`."""
    Fcrs = np.minimum(0.31 * E / slenderness**2, Fys)
    return np.asarray(D**4 * np.maximum(Fyw / Fcrs, 1.0) ** 1.3 * (Fyw / E) ** 1.5 / 40)


def required_inertia(It1: Real, It2: Real, Vu: Real, Vcr: Real, Vn: Real) -> Array:
    """6.10.11.1.3: the lesser of the two, rising to It2 as the tension field is used."""
    least = np.minimum(It1, It2)
    return least + (It2 - least) * ramp(Vu, Vcr, np.maximum(Vn, 1.000001 * Vcr))


def inertia_beside_longitudinal(bt: Real, bl: Real, D: Real, do: Real, Il: Real) -> Real:
    """The least It where a longitudinal stiffener leans on the transverse one (6.10.11.1.3)."""
    return bt / bl * D * Il / (3 * do)


def greatest_width(E: float, thickness: Real, Fys: Real) -> Array:
    """Of a bearing or a longitudinal stiffener (6.10.11.2.2, 6.10.11.3.2)."""
    return np.asarray(0.48 * thickness * np.sqrt(E / Fys))


def bearing_resistance(bt: Real, tp: Real, clip: float, Fys: Real, factor: float = 1.4) -> Array:
    """Of the fitted ends of a pair (6.10.11.2.3)."""
    return factor * 2 * np.maximum(bt - clip, 0.01 * bt) * tp * Fys


def bearing_column(bt: Real, tp: Real, tw: Real, strip: Real = 18.0) -> tuple[Real, Array]:
    """Area and radius of gyration of a pair with `strip` thicknesses of web (6.10.11.2.4)."""
    area = 2 * bt * tp + strip * tw * tw
    return area, np.sqrt(tp * (2 * bt + tw) ** 3 / 12 / area)


def column_resistance(
    E: float, D: Real, As: Real, r: Real, Fys: Real, base: float = 0.658, elastic: float = 0.877
) -> Array:
    """Pn (6.9.4.1), over a length of 0.75 D."""
    slenderness = (0.75 * D / (np.pi * r)) ** 2 * Fys / E
    return Fys * As * np.where(slenderness <= 2.25, base**slenderness, elastic / slenderness)


def longitudinal_section(bl: Real, ts: Real, tw: Real) -> tuple[Real, Array]:
    """Il and r of one plate with 18 tw of web, about their joint axis (6.10.11.3.3)."""
    plate, strip = bl * ts, 18 * tw * tw
    offset = plate * strip / (plate + strip) * ((bl + tw) / 2) ** 2
    inertia = (plate * bl * bl + strip * tw * tw) / 12 + offset
    return inertia, np.sqrt(inertia / (plate + strip))


def least_longitudinal_inertia(D: Real, tw: Real, do: Real) -> Array:
    """6.10.11.3.3-1."""
    return D * tw**3 * np.maximum(2.4 * (do / D) ** 2 - 0.13, 0.0)


def least_longitudinal_radius(E: float, do: Real, Fys: Real, Fyc: Real, Rh: Real) -> Array:
    """6.10.11.3.3-2. The floor is reached only where `stiffener_yield_limit` is broken."""
    reserve = np.maximum(1 - 0.6 * Fyc / (Rh * Fys), 0.02)
    return np.asarray(0.16 * do * np.sqrt(Fys / E / reserve))


def stiffener_yield_limit(Fyc: Real, Rh: Real) -> Real:
    """The least Fys for which 6.10.11.3.3-2 can be met by a plate of sensible size."""
    return 0.6 * Fyc / (0.98 * Rh)
