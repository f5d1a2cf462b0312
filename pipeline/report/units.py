"""Numbers as a reader sees them, in the study's own system of units."""

import re
from dataclasses import dataclass, replace
from math import isfinite

from checks.check import Dimension
from pipeline.study.units import UNITS, System

MISSING = "n/a"
_SI_FIGURE = re.compile(r"(\d[\d,]*(?:\.\d+)?) (kN(?! m)|MPa|mm|m)\b(?![/²³])")


def significant(value: float, figures: int = 4) -> str:
    """With thousands separators, and an exponent only where it saves a row of zeros."""
    if value == 0 or not isfinite(value):
        return "0" if value == 0 else MISSING
    mantissa, _, exponent = f"{value:.{figures - 1}e}".partition("e")
    if -4 <= int(exponent) < 7:
        return f"{value:,.{max(0, figures - 1 - int(exponent))}f}"
    return f"{mantissa}e{int(exponent)}"


def ratio_text(ratio: float) -> str:
    """A ratio that fails never shows as 1.000."""
    return f"{max(ratio, 1.001) if ratio > 1 else ratio:.3f}"


def percent(fraction: float) -> str:
    return f"{fraction:.2%}" if abs(fraction) < 0.01 else f"{fraction:.1%}"


@dataclass(frozen=True)
class Measure:
    label: str = ""
    size: float = 1.0  # in N, mm and tonnes
    decimals: int | None = None  # None: four significant figures
    trim: bool = False  # drops trailing zeros, as a drawing does

    def number(self, value: float | None) -> str:
        if value is None or not isfinite(value):
            return MISSING
        if self.decimals is None:
            return significant(value / self.size)
        text = f"{value / self.size:z,.{self.decimals}f}"
        return text.rstrip("0").rstrip(".") if self.trim else text

    def show(self, value: float | None) -> str:
        return f"{self.number(value)} {self.label}".strip()

    def heading(self, title: str) -> str:
        return f"{title} ({self.label})" if self.label else title


class _Ratio(Measure):
    def number(self, value: float | None) -> str:
        return MISSING if value is None else ratio_text(value)


class _Figure(Measure):
    """For a column of mixed sizes: counts stay whole, and the rest get four figures."""

    def number(self, value: float | None) -> str:
        whole = value is not None and isfinite(value) and abs(value - round(value)) < 1e-9 * value
        return f"{value:,.0f}" if whole else super().number(value)


FIGURE = _Figure()
CO2 = Measure("tonnes", 1, 1)  # in every system of units
COUNT = Measure(decimals=0)
PERCENT = Measure("%", 0.01, 2)
RATIO = _Ratio()


@dataclass(frozen=True)
class Units:
    plate: Measure
    distance: Measure  # along the bridge
    movement: Measure
    weight: Measure
    force: Measure
    moment: Measure
    stress: Measure
    pressure: Measure
    line_load: Measure

    @property
    def place(self) -> Measure:
        """Of a load, which need not be known to the millimetre."""
        return replace(self.distance, decimals=2, trim=False)

    def of(self, dimension: Dimension) -> Measure:
        """The unit of a check's demand and capacity, or of a term in its formula."""
        if not dimension:
            return Measure()
        power = {"length": 1, "area": 2, "modulus": 3, "inertia": 4}.get(dimension)
        if power:
            return Measure(
                f"{self.plate.label}{power if power > 1 else ''}", self.plate.size**power
            )
        measure: Measure = getattr(self, dimension)
        return Measure(measure.label, measure.size)

    def restated(self, text: str) -> str:
        """A notice quotes SI figures. Each gains its equal in these units, if they differ."""
        measures = {
            "kN": (1e3, self.force),
            "MPa": (1.0, self.stress),
            "mm": (1.0, self.movement),
            "m": (1e3, self.distance),
        }

        def both(found: re.Match[str]) -> str:
            size, measure = measures[found[2]]
            if measure.label == found[2]:
                return found[0]
            return f"{found[0]} ({measure.show(size * float(found[1].replace(',', '')))})"

        return _SI_FIGURE.sub(both, text)

    def sizes(self, *lengths: float) -> str:
        return " × ".join(self.plate.number(length).replace(",", "") for length in lengths)


def _size(suffix: str) -> float:
    return float(UNITS[suffix].size)


# What a formula is worked in.
BASE = Units(
    plate=Measure("mm"),
    distance=Measure("mm"),
    movement=Measure("mm"),
    weight=Measure("t"),
    force=Measure("N"),
    moment=Measure("N mm"),
    stress=Measure("MPa"),
    pressure=Measure("MPa"),
    line_load=Measure("N/mm"),
)
SYSTEMS: dict[System, Units] = {
    "SI": Units(
        plate=Measure("mm", 1, 2, trim=True),
        distance=Measure("m", 1e3, 3, trim=True),
        movement=Measure("mm", 1, 1),
        weight=Measure("t", 1, 1),
        force=Measure("kN", 1e3, 0),
        moment=Measure("kN m", 1e6, 0),
        stress=Measure("MPa", 1, 0),
        pressure=Measure("kPa", 1e-3),
        line_load=Measure("kN/m"),
    ),
    "US": Units(
        plate=Measure("in", _size("in"), 4, trim=True),
        distance=Measure("ft", _size("ft"), 2, trim=True),
        movement=Measure("in", _size("in"), 2),
        weight=Measure("lb", 1 / _size("per_lb"), 0),
        force=Measure("kip", _size("kip"), 1),
        moment=Measure("kip ft", _size("kip") * _size("ft"), 0),
        stress=Measure("ksi", _size("ksi"), 1),
        pressure=Measure("psf", _size("psf")),
        line_load=Measure("kip/ft", _size("kip_per_ft")),
    ),
}
