"""A girder study and a design, as validated values in N, mm and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from checks.bridge import Bridge
from checks.check import Notice
from checks.steels import Steel
from pipeline.girder.rates import Rates
from pipeline.girder.shop import Catalogue, Shop


@dataclass(frozen=True)
class Range:
    low: float
    high: float


@dataclass(frozen=True)
class Grade:
    steel: Steel
    price: float | None = None  # per tonne
    co2_factor: float | None = None  # None: that of the study's rates


@dataclass(frozen=True)
class Block:
    """What a study offers for one block. A size that is given is held fixed."""

    name: str
    start: float
    end: float
    grades: tuple[str, ...]
    stiffener_spacing: float
    web_grades: tuple[str, ...] | None = None  # None: the web is of the flanges' grade
    longitudinal_stiffeners: int = 0
    top_flange: tuple[float, float] | None = None  # width, thickness
    web: float | None = None
    bottom_flange: tuple[float, float] | None = None
    # Where these are not empty the search chooses among them, starting from the values above.
    stiffener_choices: tuple[float, ...] = ()
    longitudinal_choices: tuple[int, ...] = ()
    field_piece: str = ""  # neighbours that share a name are shipped as one piece


@dataclass(frozen=True)
class SizeBounds:
    flange_width: Range = Range(200.0, 1500.0)
    flange_thickness: Range = Range(8.0, 100.0)
    web_thickness: Range = Range(8.0, 50.0)


@dataclass(frozen=True)
class CrossBeam:
    """A welded I-section at mid-depth of the web."""

    depth: float | None = None  # None: 0.3 of the web's depth. At most 0.55 of it.
    web_thickness: float = 12.0
    flange_width: float = 300.0
    flange_thickness: float = 16.0


@dataclass(frozen=True)
class Input:
    """One line of a report's list of inputs, in the study's own units."""

    key: str  # such as "deck.thickness_mm"
    value: str
    default: bool


@dataclass(frozen=True)
class Study:
    name: str
    code: str
    bridge: Bridge
    symmetric: bool  # the blocks cover the left half and are mirrored
    cross_beam_spacing: float
    web_depths: tuple[float, ...] | Range  # each a candidate, or a design variable
    grades: Mapping[str, Grade]
    blocks: tuple[Block, ...]
    objective: Mapping[str, float]  # weights, by "material-cost", "total-cost", "weight" or "co2"
    currency: str = ""
    plates: Literal["catalogue", "continuous"] = "catalogue"
    bounds: SizeBounds = SizeBounds()
    cross_beam: CrossBeam = CrossBeam()
    catalogue: Catalogue = field(default_factory=Catalogue)
    shop: Shop = field(default_factory=Shop)
    rates: Rates = field(default_factory=Rates)
    free_block_ends: bool = False  # the search may move the ends between blocks
    trade_off: Literal["weight", "co2", "depth"] | None = None  # draw cost against this
    mesh_refinement: int = 1  # 2 halves every element
    units: Literal["SI", "US"] = "SI"
    inputs: tuple[Input, ...] = ()
    notices: tuple[Notice, ...] = ()  # what was noticed on the way in


@dataclass(frozen=True)
class SizedBlock:
    name: str
    start: float
    end: float
    grade: str
    web_grade: str
    top_width: float
    top_thickness: float
    web_thickness: float
    bottom_width: float
    bottom_thickness: float
    stiffener_spacing: float
    longitudinal_stiffeners: int = 0


@dataclass(frozen=True)
class Design:
    """Follows its study's blocks, so a symmetric one lists the left half."""

    web_depth: float
    blocks: tuple[SizedBlock, ...]
