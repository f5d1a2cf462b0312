"""What a design code must know of a bridge apart from its plates. N, mm and MPa."""

from dataclasses import dataclass
from typing import Literal

STEEL_MODULUS = 200_000.0
STEEL_POISSON = 0.3
STEEL_DENSITY = 7.85e-9  # t/mm³
STEEL_UNIT_WEIGHT = 77e-6  # N/mm³


@dataclass(frozen=True)
class Deck:
    """A slab of even thickness. It and its roadway are centred on the two girders."""

    width: float
    roadway: float
    thickness: float
    haunch: float  # top of the web to the underside of the deck
    strength: float
    modular_ratio: float
    unit_weight: float = 24.5e-6
    reinforcement_ratio: float = 0.015  # longitudinal bars, taken at mid-depth
    bar_yield: float = 420.0
    cracked_fraction: float = 0.0  # of each span, beside a pier; sets the analysis only
    composite: bool = True  # False: the steel alone carries every load


@dataclass(frozen=True)
class PermitVehicle:
    """An owner's vehicle, front axle first."""

    axles: tuple[float, ...]
    spacings: tuple[float, ...]
    gauge: float = 1800.0
    load_factor: float = 1.35


@dataclass(frozen=True)
class Loads:
    barrier: float = 0.0  # N/mm along each edge of the deck
    surfacing: float = 0.0  # over the roadway
    extra_dc1: float = 0.0  # N/mm on each bare girder, for what the model does not hold
    adtt: float = 1000.0
    load_modifier: float = 1.05
    forms: float | None = None  # over the deck during the pour; None follows the code
    construction_live: float = 0.96e-3  # workers and equipment, over the deck
    bracket_line: float = 4.0  # N/mm at the tip of the overhang brackets
    finishing_machine: float = 13_300.0  # on each side
    wind_speed: float = 51_000.0  # mm/s, the design gust for the finished bridge
    # Each pour lists the (start, end) stretches that it covers. Empty: the code tries patterns.
    pours: tuple[tuple[tuple[float, float], ...], ...] = ()
    permit: PermitVehicle | None = None


@dataclass(frozen=True)
class Rules:
    """The choices that a code leaves to the designer. None follows the code."""

    fatigue: bool = True
    # Where the bare frame cannot carry the wind: call for plan bracing, or size the plates.
    erection_wind: Literal["brace", "size"] = "brace"
    deflection_limit: float | None = None  # span over deflection
    stiffener_category: str | None = None  # fatigue details
    stud_category: str | None = None
    splice_category: str | None = None
    stud_diameter: float = 22.0
    tie_downs: bool = False  # the bearings can resist uplift


@dataclass(frozen=True)
class Bridge:
    spans: tuple[float, ...]
    girder_spacing: float
    deck: Deck
    loads: Loads = Loads()
    rules: Rules = Rules()

    @property
    def length(self) -> float:
        return sum(self.spans)

    @property
    def overhang(self) -> float:
        return (self.deck.width - self.girder_spacing) / 2
