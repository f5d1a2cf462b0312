"""The actions on a section, each on the section of its stage, and their combinations."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from checks.arrays import Array, Real
from checks.jshb.basis import Combination
from checks.jshb.figures import Figure, figure
from checks.sections import Elastic


@dataclass(frozen=True, eq=False)
class Action:
    """A moment on a section. A slab that wants to shorten adds a force at its centroid."""

    section: Elastic
    moment: Real  # of the loads, or the secondary moment of a restraint
    ratio: float = 1.0  # of the slab's concrete
    force: Real = 0.0  # compression is positive
    lever: Real = 0.0
    locked: Real = 0.0  # the tension in the slab while it is held, in terms of steel

    @property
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
        if np.any(self.force) or np.any(self.locked):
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

    @cached_property
    def _planes(self) -> tuple[Array, Array]:
        bases, slopes = zip(*(action.plane for action in self.actions.values()), strict=True)
        return _stack(bases), _stack(slopes)

    def stress(
        self, height: Real, sign: int, combinations: tuple[Combination, ...], *, top: bool = False
    ) -> Figure:
        """The greatest tension (sign +1) or compression (-1), over any increase of the limits."""
        bases, slopes = self._planes
        parts = _Parts("s", tuple(self.actions), bases - slopes * height, self.envelope)
        return parts.worst(
            sign, combinations, top, lambda name: self.actions[name].working(name, height, False)
        )

    def slab_stress(self, height: Real, sign: int, combinations: tuple[Combination, ...]) -> Figure:
        """The same in the concrete or the bars, which the loads on the bare steel do not reach."""
        names = tuple(name for name in self.actions if name != "before")
        values = _stack([self.actions[name].slab_stress(height) for name in names])
        return _Parts("s", names, values, self.envelope).worst(
            sign, combinations, False, lambda name: self.actions[name].working(name, height, True)
        )


def combine(
    symbol: str,
    effects: Mapping[str, Array],
    sign: int,
    combinations: tuple[Combination, ...],
    envelope: str = "",
) -> Figure:
    """The worst of the combinations of effects by action, times `sign`."""
    parts = _Parts(symbol, tuple(effects), _stack(list(effects.values())), envelope)
    return parts.worst(sign, combinations, False, effects.__getitem__)


@dataclass(frozen=True, eq=False)
class _Parts:
    symbol: str
    names: tuple[str, ...]
    values: Array  # (actions, ..., points); overwritten
    envelope: str

    def worst(
        self,
        sign: int,
        combinations: tuple[Combination, ...],
        top: bool,
        working: Callable[[str], Figure | Array],
    ) -> Figure:
        flat = self.values.reshape(len(self.names), -1)
        if "thermal" in self.names:  # it acts in its worse sense
            row = self.names.index("thermal")
            flat[row] = sign * np.abs(flat[row])
        totals = _weights(self.names, sign, combinations, top) @ flat
        value = totals.max(axis=0).reshape(self.values.shape[1:])
        symbol, names, envelope = self.symbol, self.names, self.envelope

        def governing(point: int) -> Figure:
            worst = combinations[totals[:, point].argmax()]
            acting = [name for name in names if worst.factor(name)]
            inputs = {f"{symbol}_{name}": working(name) for name in acting}
            formula = _formula(symbol, acting, sign, worst, worst.raised(top))
            envelopes = (envelope,) if envelope and worst.live else ()
            return Figure(value, (formula,), inputs, worst.label, envelopes)

        return Figure(value, governing=governing)


def _stack(arrays: Sequence[Array]) -> Array:
    alike = all(array.shape == arrays[0].shape for array in arrays)
    return np.array(arrays if alike else np.broadcast_arrays(*arrays))


@lru_cache(maxsize=256)
def _weights(
    names: tuple[str, ...], sign: int, combinations: tuple[Combination, ...], top: bool
) -> Array:
    return np.array(
        [[sign * c.factor(name) / c.raised(top) for name in names] for c in combinations]
    )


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
