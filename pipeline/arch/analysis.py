"""A sized rib's utilizations, and their analytic sensitivities.

Sizes are an array (..., the shape's sizes, segments), whose leading axes run over designs.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checks.arch.placing import Loads, peaks, worst_loads
from checks.arch.rated import Rated
from checks.arch.sections import Section
from checks.arrays import Array
from fem.two_hinged import ElasticRib, Rib, split
from pipeline.arch.study import Study

SIGNS = np.array([1.0, -1.0])
_FIBRES = ("bottom", "top")  # in the order of SIGNS: a sagging moment stretches the first
_SENSES = ("tension", "compression")
_WAYS = (("downward", "upward"), ("to the right", "to the left"))


@dataclass(frozen=True)
class Check:
    """One of a rule's utilizations."""

    rule: str
    index: tuple[int, ...]

    @property
    def place(self) -> str:
        if self.rule == "stress":
            segment, end, fibre, sense = self.index
            side = f"{_FIBRES[fibre]} fibre in {_SENSES[sense]}"
            return f"segment {segment}, at node {segment + end}, {side}"
        if self.rule == "deflection":
            inner, direction, sign = self.index
            return f"node {inner + 1}, {_WAYS[direction][sign]}"
        return f"segment {self.index[0]}"


@dataclass(frozen=True, eq=False)
class Analysis:
    study: Study
    rib: Rib
    sizes: Array

    @cached_property
    def section(self) -> Section:
        return self.study.shape.section(self.sizes)

    @cached_property
    def elastic(self) -> ElasticRib:
        modulus, section = self.study.modulus, self.section
        return ElasticRib(self.rib, modulus * section.area.value, modulus * section.inertia.value)

    @property
    def x(self) -> Array:
        return self.rib.points[:, 0]

    @property
    def live_loads(self) -> Loads:
        return replace(self.study.loads, dead=0.0)

    @property
    def volume(self) -> Array:
        return self.section.area.value @ self.rib.lengths

    @cached_property
    def stress_lines(self) -> Array:
        """N/A ± M/W: (..., segment, end, fibre, loaded node)."""
        direct, bending = self._stress_parts(self.elastic.forces)
        return direct + bending

    @cached_property
    def displacement_lines(self) -> Array:
        """(..., inner node, down or right, loaded node)."""
        return self.elastic.displacements().swapaxes(-2, -3)

    @cached_property
    def stresses(self) -> Array:
        """(..., segment, end, fibre, tension or compression)."""
        return peaks(self.stress_lines, self.x, self.study.loads)

    @cached_property
    def deflections(self) -> Array:
        """Under live load: (..., inner node, down or right, that way or the opposite)."""
        return peaks(self.displacement_lines, self.x, self.live_loads)

    @property
    def allowed_deflection(self) -> float | None:
        ratio = self.study.limits.deflection_ratio
        return self.study.span / ratio if ratio else None

    @cached_property
    def segment_rules(self) -> dict[str, Rated]:
        """The utilizations that depend on a segment's own sizes alone."""
        limits, section = self.study.limits, self.section
        rules = dict(section.proportions)
        if limits.slenderness:
            rules["slenderness"] = section.radius**-1 * (self.rib.lengths / limits.slenderness)
        if limits.plate_slenderness:
            rules |= {rule: r / limits.plate_slenderness for rule, r in section.plates.items()}
        return rules

    @cached_property
    def utilizations(self) -> dict[str, Array]:
        """Demand over limit, by rule."""
        found = {"stress": self.stresses / self.study.limits.stress}
        if self.allowed_deflection:
            found["deflection"] = self.deflections / self.allowed_deflection
        return found | {rule: ratio.value for rule, ratio in self.segment_rules.items()}

    @property
    def max_utilization(self) -> float:
        return max(float(values.max()) for values in self.utilizations.values())

    def worst(self, rule: str) -> Check:
        """For one design. Of those that only rounding tells apart, the first from the left."""
        values = self.utilizations[rule]
        first = np.argwhere(values >= values.max() - 1e-6 * abs(values.max()))[0]
        return Check(rule, tuple(first.tolist()))

    def utilization(self, check: Check) -> float:
        return float(self.utilizations[check.rule][check.index])

    def volume_rates(self) -> Array:
        """For one design, the derivatives by the logarithm of each size: (sizes, segments)."""
        return self.section.area.rates * self.rib.lengths

    def utilization_rates(self) -> dict[str, Array]:
        """The same for each utilization: (its own axes, sizes, segments)."""
        rates = {"stress": self._stress_rates() / self.study.limits.stress}
        if self.allowed_deflection:
            rates["deflection"] = self._deflection_rates() / self.allowed_deflection
        own = np.eye(self.study.segments)[:, None]
        return rates | {rule: own * ratio.rates for rule, ratio in self.segment_rules.items()}

    def _stress_parts(self, states: Array) -> tuple[Array, Array]:
        """N/A and ±M/W of (..., states, forces), each as (..., segment, end, fibre, states)."""
        axial, moments = (part.swapaxes(-1, -2) for part in split(states))
        ends = np.stack([moments[..., :-1, :], moments[..., 1:, :]], axis=-2)
        direct = axial / self.section.area.value[..., None]
        bending = ends / self.section.modulus.value[..., None, None]
        return direct[..., None, None, :], bending[..., None, :] * SIGNS[:, None]

    def _stress_rates(self) -> Array:
        """A stress changes with the thrust, and with its own segment's A and W."""
        elastic, section = self.elastic, self.section
        placed = self._placed(self.stress_lines, self.study.loads)
        by_thrust = np.add(*self._stress_parts(self.rib.unit_thrust[None])) * SIGNS
        rates = self._through_stiffness(by_thrust[..., None] * elastic.thrust_dual(), placed)
        own = np.arange(self.study.segments)
        parts = self._stress_parts(elastic.forces)
        for part, divisor in zip(parts, (section.area, section.modulus), strict=True):
            stress = (part[..., None, :] * placed).sum(axis=-1) * SIGNS
            rates[own, ..., own] -= np.einsum("sefg,ks->sefgk", stress, divisor.relative_rates)
        return rates

    def _deflection_rates(self) -> Array:
        duals = self.elastic.displacement_duals().swapaxes(0, 1)[..., None, :] * SIGNS[:, None]
        placed = self._placed(self.displacement_lines, self.live_loads)
        return self._through_stiffness(duals, placed)

    def _placed(self, lines: Array, loads: Loads) -> Array:
        return worst_loads(lines[..., None, :] * SIGNS[:, None], self.x, loads)

    def _through_stiffness(self, duals: Array, placed: Array) -> Array:
        by_area, by_inertia = self.elastic.rates(duals, placed @ self.elastic.forces)
        area, inertia = self.section.area.relative_rates, self.section.inertia.relative_rates
        return by_area[..., None, :] * area + by_inertia[..., None, :] * inertia
