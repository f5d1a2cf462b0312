"""The unit suffixes of keys. Inside, values are in N, mm, MPa, seconds and money per tonne.

Conversion is done in decimal, so that "5.3 m" is the very float 5300.0 and so that any float can
be written in any unit and read back unchanged. The US factors are exact by definition.
"""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Literal

System = Literal["SI", "US"]

_DIGITS = Context(prec=50)
_INCH = Fraction("25.4")
_FOOT = 12 * _INCH
_POUND_MASS = Fraction("0.45359237") / 1000
_POUND = _POUND_MASS * 1000 * Fraction("9.80665")
_KIP = 1000 * _POUND
_MILLI = Fraction(1, 1000)

_SIZES: dict[tuple[str, System], dict[str, Fraction | int]] = {
    ("length", "SI"): {"mm": 1, "cm": 10, "m": 1000},
    ("length", "US"): {"in": _INCH, "ft": _FOOT},
    ("stress", "SI"): {
        "mpa": 1,
        "n_per_mm2": 1,
        "gpa": 1000,
        "kpa": _MILLI,
        "kn_per_m2": _MILLI,
        "pa": _MILLI**2,
    },
    ("stress", "US"): {
        "ksi": _KIP / _INCH**2,
        "psi": _POUND / _INCH**2,
        "ksf": _KIP / _FOOT**2,
        "psf": _POUND / _FOOT**2,
    },
    ("force", "SI"): {"n": 1, "kn": 1000},
    ("force", "US"): {"lb": _POUND, "kip": _KIP, "kips": _KIP},
    ("line load", "SI"): {"kn_per_m": 1, "n_per_mm": 1, "n_per_m": _MILLI},
    ("line load", "US"): {
        "kip_per_ft": _KIP / _FOOT,
        "klf": _KIP / _FOOT,
        "lb_per_ft": _POUND / _FOOT,
        "plf": _POUND / _FOOT,
        "kip_per_in": _KIP / _INCH,
    },
    ("unit weight", "SI"): {"kn_per_m3": _MILLI**2, "n_per_m3": _MILLI**3, "n_per_mm3": 1},
    ("unit weight", "US"): {
        "pcf": _POUND / _FOOT**3,
        "lb_per_ft3": _POUND / _FOOT**3,
        "kcf": _KIP / _FOOT**3,
        "kip_per_ft3": _KIP / _FOOT**3,
    },
    ("speed", "SI"): {"m_per_s": 1000, "km_per_h": Fraction(10**6, 3600)},
    ("speed", "US"): {"mph": 5280 * _FOOT / 3600, "ft_per_s": _FOOT},
    ("mass", "SI"): {"t": 1, "tonne": 1, "kg": _MILLI},
    ("mass", "US"): {"short_ton": 2000 * _POUND_MASS},
    ("price by length", "SI"): {"per_m": _MILLI},
    ("price by length", "US"): {"per_ft": 1 / _FOOT},
    ("price by area", "SI"): {"per_m2": _MILLI**2},
    ("price by area", "US"): {"per_ft2": 1 / _FOOT**2},
    # There is no "per_ton": it would mean a tonne to some and 2,000 lb to others.
    ("price", "SI"): {"per_t": 1, "per_tonne": 1, "per_kg": 1000},
    ("price", "US"): {
        "per_lb": 1 / _POUND_MASS,
        "per_cwt": 1 / (100 * _POUND_MASS),
        "per_short_ton": 1 / (2000 * _POUND_MASS),
    },
}

_US_COUNTERPART = {
    "mm": "in",
    "m": "ft",
    "mpa": "ksi",
    "kpa": "psf",
    "kn": "kip",
    "kn_per_m": "kip_per_ft",
    "kn_per_m3": "pcf",
    "m_per_s": "mph",
    "t": "short_ton",
    "per_t": "per_lb",
    "per_kg": "per_lb",
    "per_m": "per_ft",
    "per_m2": "per_ft2",
}


@dataclass(frozen=True)
class Unit:
    suffix: str
    dimension: str
    system: System | None
    size: Decimal

    def inward(self, value: Decimal | float) -> float:
        return float(_DIGITS.multiply(Decimal(str(value)), self.size))

    def outward(self, value: float) -> Decimal:
        """The shortest number in this unit that `inward` takes back to exactly `value`."""
        exact = _DIGITS.divide(Decimal(float(value)), self.size)
        rounded = (Context(prec=digits).normalize(exact) for digits in range(1, 25))
        shortest = next((number for number in rounded if self.inward(number) == value), exact)
        return Decimal(f"{shortest:f}")

    def number(self, value: float) -> str:
        """Six figures in this unit, for people."""
        return f"{value / float(self.size):.6g}"

    def show(self, value: float) -> str:
        return f"{self.number(value)} {self.label}".strip()

    @property
    def label(self) -> str:
        text = self.suffix.replace("_per_", "/").replace("_", " ")
        for lower, proper in (("mpa", "MPa"), ("kpa", "kPa"), ("gpa", "GPa"), ("kn", "kN")):
            text = text.replace(lower, proper)
        return text

    @property
    def alternatives(self) -> list["Unit"]:
        return [unit for unit in UNITS.values() if unit.dimension == self.dimension]

    def in_system(self, system: System) -> "Unit":
        """The unit in which that system gives what SI gives in this one."""
        return UNITS[_US_COUNTERPART[self.suffix]] if system == "US" and self.suffix else self


UNITS = {"": Unit("", "", None, Decimal(1))} | {
    suffix: Unit(suffix, dimension, system, _DIGITS.divide(size.numerator, size.denominator))
    for (dimension, system), sizes in _SIZES.items()
    for suffix, size in sizes.items()
}
