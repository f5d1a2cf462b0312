"""The check of a finished design, from a fresh analysis, and the rule that sized each member."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Index, Mask
from checks.truss.grades import STRUT_SLENDERNESS, TIE_SLENDERNESS
from checks.truss.shapes import Plates
from pipeline.study.plain import PASS_MARK
from pipeline.truss.records import Choice
from pipeline.truss.structure import Response, Structure

OWN_RULES = ("tension", "compression", "slenderness", "least area")
# Another member of the group needs the area; or it is there for stiffness, to meet a displacement
# limit or to draw force from other members.
RULES = (*OWN_RULES, "group", "displacement", "load sharing")


@dataclass(frozen=True, eq=False)
class Verdict:
    """Arrays run over the members."""

    response: Response
    choices: tuple[Choice, ...]
    slenderness: Array  # 0 for a plain bar
    slenderness_limits: Array
    allowable: Array  # in compression
    plates: Plates
    ratios: Array  # a row for each of OWN_RULES; the last two are ratios of areas
    rules: Index  # into RULES
    cases: Index  # that of the rule, or -1

    @property
    def areas(self) -> Array:
        return self.response.analysis.areas

    @property
    def lengths(self) -> Array:
        return self.response.structure.truss.lengths

    @property
    def utilizations(self) -> Array:
        return np.asarray(self.ratios.max(axis=0))

    @property
    def max_utilization(self) -> float:
        return max(float(self.ratios.max()), self.response.excess)

    @property
    def feasible(self) -> bool:
        return self.max_utilization <= PASS_MARK

    @property
    def objective(self) -> float:
        return float(self.response.rates @ self.response.areas)

    @property
    def volume(self) -> float:
        return float(self.lengths @ self.areas)

    @property
    def displacements(self) -> Array:
        """The largest at each limit."""
        limits = self.response.structure.limits
        return np.asarray(np.abs(self.response.movements).max(axis=1) * limits)

    @property
    def worst_movement(self) -> tuple[int, int]:
        """The limit and the load case. There must be a limit."""
        movements = np.abs(self.response.movements)
        limit, case = np.unravel_index(movements.argmax(), movements.shape)
        return int(limit), int(case)


def verdict_of(structure: Structure, areas: Array, stiffened: Mask, sharing: Mask) -> Verdict:
    """The masks hold the groups that the search may have enlarged, for each of its two reasons."""
    study, bars, response = structure.study, structure.bars, structure.respond(areas)
    own, forces = response.analysis.areas, response.analysis.forces
    slenderness = bars.slenderness(own)
    allowable = bars.steel.allowable(slenderness)
    limits = np.where(response.compression > 0, STRUT_SLENDERNESS, TIE_SLENDERNESS)
    bound = bars.lower_bound(response.compression)
    too_slender = np.where(bars.least_slenderness > limits, slenderness / limits, 0)
    ratios = np.array(
        [
            response.tension / (bars.steel.tension * own),
            response.compression / (allowable * own),
            np.maximum(np.where(bound > bars.least_area, bound / own, 0), too_slender),
            bars.least_area / own,
        ]
    )
    rules = ratios.argmax(axis=0)
    pushed = np.where(response.compression > 0, forces.argmin(axis=1), -1)
    cases = np.choose(rules, [forces.argmax(axis=1), pushed, pushed, -1])

    members = ratios.max(axis=0)
    leading = structure.largest(members)[0][study.group_of]
    rules[members < leading / PASS_MARK] = RULES.index("group")
    spare = leading < 1 / PASS_MARK
    rules[spare & sharing[study.group_of]] = RULES.index("load sharing")
    cases[rules >= len(OWN_RULES)] = -1
    if (stiff := spare & stiffened[study.group_of]).any():
        rules[stiff] = RULES.index("displacement")
        cases[stiff] = np.abs(response.movements).max(axis=0).argmax()
    choices = tuple(structure.options[group][0] for group in study.group_of)
    plates = bars.plates(own)
    return Verdict(response, choices, slenderness, limits, allowable, plates, ratios, rules, cases)
