"""What checking a design, or searching a study, hands to the reports."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from checks.arrays import Array, Index
from checks.check import Check, Notice
from checks.girder import Effects, Girder, Stiffeners, Studs
from checks.loads import Placement
from pipeline.girder.bill import Bill
from pipeline.girder.study import Design, Study


@dataclass(frozen=True, eq=False)
class ShellView:
    """The whole shell model, with fields to draw and to write as `model.vtu`."""

    nodes: Array
    quads: Index
    is_deck: Array  # by element, 1 or 0
    point_data: Mapping[str, Array]  # such as "displacement_dc1", (nodes, 3)
    cell_data: Mapping[str, Array]  # "von_mises_dead" among them, (elements,)


@dataclass(frozen=True, eq=False)
class BucklingMode:
    """Of the bare steel, under its own weight and the unfactored wet deck."""

    factor: float
    kind: Literal["local", "between cross beams", "system"]
    x: float  # where it moves most
    shape: Array  # (nodes, 3) on `ShellView.nodes`, largest movement 1


@dataclass(frozen=True, eq=False)
class Buckling:
    modes: Sequence[BucklingMode]  # lowest first
    formula_factor: float  # the same load factor by the system formula of AASHTO 6.10.3.4.2


@dataclass(frozen=True, eq=False)
class Verdict:
    """One design, checked. Only an estimate has not been analysed on the shell model."""

    design: Design
    girder: Girder
    block_of_piece: Index  # into `design.blocks`
    effects: Effects
    checks: Sequence[Check]
    stiffeners: Stiffeners
    studs: Studs
    notices: Sequence[Notice]
    objective: float
    material_cost: float | None  # None where a grade has no price
    weight: float  # t, webs and flanges of both girders
    other_weights: Mapping[str, float]  # t, such as "stiffeners" and "cross beams"
    max_ratio: float
    bill: Bill
    elements: int = 0
    dofs: int = 0
    shell: ShellView | None = None
    buckling: Buckling | None = None
    placement: Callable[[str, int], Placement] | None = None  # by traffic effect and index

    @property
    def verified(self) -> bool:
        return self.shell is not None


@dataclass(frozen=True)
class Step:
    """One entry of a search's history."""

    phase: Literal["penalty", "feasible directions", "shell"]
    objective: float
    max_ratio: float


@dataclass(frozen=True)
class Candidate:
    """The best design found for one combination of grades and depth."""

    design: Design
    feasible: bool
    verified: bool
    objective: float
    material_cost: float | None
    weight: float
    max_ratio: float
    failing: tuple[str, ...] = ()  # "clause name (block)" of each ratio above 1
    active: tuple[tuple[str, str, float], ...] = ()  # block, check and ratio, where it binds
    optimality: float | None = None  # first-order measure: 0 at a local optimum
    spread: float | None = None  # of the objective over the starts, as a fraction of the best
    history: tuple[Step, ...] = ()
    total_cost: float | None = None
    co2: float | None = None  # t


@dataclass(frozen=True)
class PrototypeUse:
    """How a stored model served a search."""

    name: str
    saved: int = 0  # the samples that a full search would have solved
    compared: int | None = None  # combinations, if the search was the short one
    band: float | None = None  # of an estimate's objective, either way, as a fraction


@dataclass(frozen=True, eq=False)
class SearchRecord:
    candidates: Sequence[Candidate]  # best first
    errors: Sequence[tuple[str, str]]  # candidates whose search broke down: name and cause
    combinations: int  # on offer; more than the candidates where they were not enumerated
    shell_designs: int
    reused: int
    surrogate_error: float = 0.0
    # Of designs left out of the fit, flattened. Empty where no samples were solved.
    solved_moments: Array = field(default_factory=lambda: np.empty(0))
    predicted_moments: Array = field(default_factory=lambda: np.empty(0))
    seconds: float = 0.0
    trade_off: Sequence[Candidate] = ()  # verified points of the curve that the study asks for
    prototype: PrototypeUse | None = None


@dataclass(frozen=True, eq=False)
class Outcome:
    study: Study
    verdict: Verdict  # of the design given, or of the best candidate
    search: SearchRecord | None  # None for a check
