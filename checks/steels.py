"""Steels, and their yield strength by plate thickness."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from checks.arrays import Array, Real
from checks.steel_table import TABLE


@dataclass(frozen=True)
class Steel:
    name: str
    steps: tuple[tuple[float, float], ...]  # (greatest thickness, yield), thinnest first
    confirmed: bool = True  # False: the figures are from memory

    @property
    def greatest_thickness(self) -> float:
        return self.steps[-1][0]

    def yield_strength(self, thickness: Real) -> Array:
        limits, yields = np.array(self.steps).T
        return np.asarray(yields[np.searchsorted(limits[:-1], thickness)])


def fixed_yield(strength: float) -> Steel:
    return Steel(f"{strength:.4g} MPa", ((np.inf, strength),))


def named_steel(name: str) -> Steel:
    """A JIS, ASTM A709 or EN 10025 steel, with or without its quality suffix."""
    plain = _plain(name)
    for entry in TABLE:
        if re.fullmatch(entry.pattern, plain):
            steps = zip(map(float, entry.thicknesses), map(float, entry.yields), strict=True)
            return Steel(entry.name, tuple(steps), entry.confirmed)
    names = {_plain(entry.name): entry.name for entry in TABLE}
    near = [names[match] for match in get_close_matches(plain, names, cutoff=0.5)]
    hint = (
        f"the nearest names are {', '.join(near)}"
        if near
        else "names look like SM490Y, SBHS500, A709 50W or S355"
    )
    raise ValueError(f"no steel is named {name!r}; {hint}")


def _plain(name: str) -> str:
    # Japanese keyboards give full-width letters, and a long-vowel mark for a hyphen.
    return re.sub(r"[\W_ー]", "", unicodedata.normalize("NFKC", name)).upper()
