"""A truss study, as the reader leaves it. Numbers are in the study's own units."""

from dataclasses import dataclass

from checks.arrays import Array, Index, Mask
from checks.truss.shapes import Profile, ShapeName
from pipeline.study.plain import Heading

AXES = ("x", "y")


@dataclass(frozen=True)
class Choice:
    """A section in one of its grades."""

    grade: str | None  # None for a plain bar
    price: float
    profile: Profile


@dataclass(frozen=True)
class Section:
    name: str
    choices: tuple[Choice, ...]

    @property
    def shape(self) -> ShapeName:
        return self.choices[0].profile.shape


@dataclass(frozen=True)
class Limit:
    node: int
    axis: int
    limit: float


@dataclass(frozen=True, eq=False)
class Study:
    heading: Heading
    modulus: float
    unit_weight: float
    nodes: tuple[str, ...]
    points: Array  # (nodes, 2)
    fixed: Mask  # (nodes, 2)
    members: tuple[str, ...]
    ends: Index  # (members, 2)
    group_of: Index  # by member
    groups: tuple[str, ...]
    sections: tuple[Section, ...]  # by group
    cases: tuple[str, ...]
    loads: Array  # (nodes, 2, cases), with the permanent loads
    limits: tuple[Limit, ...]
    tolerance: float
    area_step: float | None
    max_area_step: float | None
    widths: tuple[float, ...]  # to sweep
    warnings: tuple[str, ...]

    def section_of(self, member: int) -> Section:
        return self.sections[int(self.group_of[member])]
