"""The actions on a section, each on the section of its stage, and their combinations."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.arrays import Array, Real
from checks.jshb.basis import Combination
from checks.jshb.figures import Figure, figure
from checks.sections import Elastic
from checks.working import at


@dataclass(frozen=True, eq=False)
class Action:
    """A moment on a section. A slab that wants to shorten adds a force at its centroid."""

    section: Elastic
    moment: Real  # of the loads, or the secondary moment of a restraint
    ratio: float = 1.0  # of the slab's concrete
    force: Real = 0.0  # compression is positive
    lever: Real = 0.0
    locked: Real = 0.0  # the tension in the slab while it is held, in terms of steel

    @cached_property
    def plane(self) -> tuple[Array, Array]:
        """The stress at the underside of the steel, and its fall with height."""
        slope = (self.moment + self.force * self.lever) / self.section.inertia
        return slope * self.section.axis - self.force / self.section.area, slope

    def stress(self, height: Real) -> Array:
        base, slope = self.plane
        return base - slope * height

    def slab_stress(self, height: Real) -> Array:
        return (self.stress(height) + self.locked) / self.ratio

    def working(self, name: str, height: Real, in_slab: bool) -> Figure:
        inputs = {"y": self.section.axis - height, "I": self.section.inertia}
        if np.any(self.force):
            formula = "(P_# * d_# + X_#) * y_# / I_# - P_# / A_#"
            inputs |= {"P": np.asarray(self.force), "d": np.asarray(self.lever)}
            inputs |= {"X": np.asarray(self.moment), "A": self.section.area}
            if in_slab:
                formula += " + held_#"
                inputs["held"] = np.asarray(self.locked)
        else:
            formula = "M_# * y_# / I_#"
            inputs["M"] = np.asarray(self.moment)
        if in_slab and self.ratio != 1:
            formula = f"({formula}) / n_#"
            inputs["n"] = np.asarray(self.ratio)
        value = self.slab_stress(height) if in_slab else self.stress(height)
        named = {f"{symbol}_{name}": each for symbol, each in inputs.items()}
        return figure(value, formula.replace("#", name), **named)


@dataclass(frozen=True, eq=False)
class State:
    """Actions by name, which act together. `envelope` names the traffic among them."""

    actions: Mapping[str, Action]
    envelope: str = ""

    def stress(
        self,
        height: Real,
        sign: int,
        combinations: Sequence[Combination],
        *,
        top: bool = False,
        in_slab: bool = False,
    ) -> Figure:
        """The greatest tension (sign +1) or compression (-1), over any increase of the limits."""
        parts = {
            name: action.slab_stress(height) if in_slab else action.stress(height)
            for name, action in self.actions.items()
            if not (in_slab and name == "before")
        }
        return combine(
            "s",
            parts,
            sign,
            combinations,
            self.envelope,
            top=top,
            working=lambda name: self.actions[name].working(name, height, in_slab),
        )


def combine(
    symbol: str,
    parts: Mapping[str, Array],
    sign: int,
    combinations: Sequence[Combination],
    envelope: str = "",
    *,
    top: bool = False,
    working: Callable[[str], Figure] | None = None,
) -> Figure:
    """The worst of the combinations, times `sign`. The temperature acts in its worse sense."""
    increases = [each.top_increase if top else each.increase for each in combinations]
    totals = [
        _total(parts, sign, each) / increase
        for each, increase in zip(combinations, increases, strict=True)
    ]

    def governing(point: int) -> Figure:
        worst = int(np.argmax([at(total, point) for total in totals]))
        combination = combinations[worst]
        names = [name for name in parts if combination.factor(name)]
        inputs = {f"{symbol}_{name}": working(name) if working else parts[name] for name in names}
        formula = _formula(symbol, names, sign, combination, increases[worst])
        envelopes = (envelope,) if envelope and combination.live else ()
        return Figure(totals[worst], (formula,), inputs, combination.label, envelopes)

    value = totals[0]
    for total in totals[1:]:
        value = np.maximum(value, total)
    return Figure(value, governing=governing)


def _total(parts: Mapping[str, Array], sign: int, combination: Combination) -> Array:
    total = np.zeros(1)
    for name, part in parts.items():
        factor = combination.factor(name)
        if factor:
            total = total + (factor * np.abs(part) if name == "thermal" else sign * factor * part)
    return total


def _formula(
    symbol: str, names: Sequence[str], sign: int, combination: Combination, increase: float
) -> str:
    formula = ""
    for name in names:
        factor = combination.factor(name)
        term = f"abs({symbol}_{name})" if name == "thermal" else f"{symbol}_{name}"
        formula += " + " if sign > 0 or name == "thermal" else " - "
        formula += term if factor == 1 else f"{factor:g} * {term}"
    formula = formula[3:] if formula.startswith(" + ") else f"-{formula[3:]}"
    return formula if increase == 1 else f"({formula}) / {increase:g}"
