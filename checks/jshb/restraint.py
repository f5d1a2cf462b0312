"""Creep, shrinkage and the difference in temperature: a slab that wants to shorten."""

from dataclasses import replace

import numpy as np

from checks.arrays import Array, Real
from checks.bridge import STEEL_MODULUS
from checks.jshb.actions import Action
from checks.jshb.continuity import secondary, support_moments
from checks.jshb.slab import Slab, cracked_zone
from checks.sections import Elastic

CREEP = 2.0  # φ1
SHRINKAGE_CREEP = 4.0  # φ2
SHRINKAGE = 20e-5
THERMAL_STRAIN = 10 * 12e-6


def shortening(
    section: Elastic, height: Real, area: Real, ratio: float, strain: Real, acting: Real = 1.0
) -> Action:
    """The primary effect of a slab of `area` at `height`, of which the share `acting` counts."""
    held = STEEL_MODULUS * strain
    return Action(section, 0.0, ratio, held * area / ratio, height - section.axis, held / acting)


def creep_strain(section: Elastic, height: Real, later_dead: Real) -> Array:
    """Only a slab that the later dead load compresses creeps."""
    return CREEP * np.maximum(-section.stress(later_dead, height), 0) / STEEL_MODULUS


class Restraint:
    """Primary and secondary effects by name: "creep", "shrinkage" and "thermal".

    `whole` has the concrete at work and `cracked` the bars alone. Each holds the secondary
    moment of the girder as the code sees it, cracked beside the piers and whole elsewhere.
    """

    def __init__(self, slab: Slab, later_dead: Real) -> None:
        self.slab = slab
        deck, ratio = slab.deck, slab.deck.modular_ratio
        # The force comes from the girder's half of the slab, though less of it may be effective.
        area = deck.thickness * deck.width / 2
        self.acting = slab.width / (deck.width / 2)

        def primary(creep: float, strain: Real) -> Action:
            aged = ratio * (1 + creep / 2)
            section = slab.composite(aged) if creep else slab.uncracked
            return shortening(section, slab.height, area, aged, strain, self.acting)

        whole = {
            "creep": primary(CREEP, creep_strain(slab.uncracked, slab.height, later_dead)),
            "shrinkage": primary(SHRINKAGE_CREEP, SHRINKAGE),
            "thermal": primary(0.0, THERMAL_STRAIN),
        }
        cracked = dict.fromkeys(whole, Action(slab.cracked, 0.0))
        cracked["thermal"] = shortening(slab.cracked, slab.height, slab.bar_area, 1, THERMAL_STRAIN)

        self._at_supports = {name: self._solve(whole[name], cracked[name]) for name in whole}
        moments = self.secondary("moment")
        self.whole = {name: replace(whole[name], moment=moments[name]) for name in whole}
        self.cracked = {name: replace(cracked[name], moment=moments[name]) for name in whole}

    def _solve(self, *pair: Action) -> Array:
        flexibility = [1 / action.section.inertia for action in pair]
        curvature = [a.force * a.lever * f for a, f in zip(pair, flexibility, strict=True)]
        return support_moments(
            self.slab.layout,
            np.stack(np.broadcast_arrays(*curvature), axis=-2),
            np.stack(flexibility, axis=-2),
        )

    def secondary(self, quantity: str) -> dict[str, Array]:
        layout = self.slab.layout
        return {name: secondary(layout, quantity, x) for name, x in self._at_supports.items()}

    def sagging(self) -> dict[str, Action]:
        """Whole, except beside the piers."""
        zone = cracked_zone(self.slab.layout)
        return {
            name: Action(
                self.slab.cracked_beside_piers(whole.section),
                whole.moment,
                force=np.where(zone, self.cracked[name].force, whole.force),
                lever=np.where(zone, self.cracked[name].lever, whole.lever),
            )
            for name, whole in self.whole.items()
        }

    def after_cracking(self) -> dict[str, Action]:
        """The forces and moments of the whole effective slab, left to steel and bars."""
        return {
            name: replace(whole, section=self.slab.cracked, force=self.acting * whole.force)
            for name, whole in self.whole.items()
        }
