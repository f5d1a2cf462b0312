"""Shear studs: how many, how far apart, and whether the flange has room for them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import pi, sqrt

import numpy as np

from checks.arrays import Array
from checks.bridge import Bridge
from checks.check import Check
from checks.girder import Studs
from checks.jshb.analysis import Analysis
from checks.jshb.basis import Basis
from checks.jshb.fatigue import STUD_SHANK, Passage, range_limit
from checks.jshb.figures import Figure, figure

_EDGE = 25.0  # clear, from a stud to the edge of the flange
_GAP = 30.0  # clear, between the studs of a row
_USUAL_ROW = 3


def stud_height(bridge: Bridge) -> float:
    """It reaches 50 mm into the slab, and stays 50 mm under its surface."""
    deck = bridge.deck
    usual = max(150.0, 5.5 * bridge.rules.stud_diameter, deck.haunch + 50)
    return min(usual, deck.haunch + max(deck.thickness - 50, deck.thickness / 2))


def stud_limit(basis: Basis, diameter: float, height: float, strength: float) -> Figure:
    tall, short = basis.stud
    if height >= 5.5 * diameter:
        value, formula = tall * diameter**2, f"{tall} * d^2 * sqrt(f_ck)"
    else:
        value, formula = short * diameter * height, f"{short} * d * H * sqrt(f_ck)"
    return figure(value * sqrt(strength), formula, d=diameter, H=height, f_ck=strength)


class Connection:
    """The shear between slab and steel, on the whole slab even where it may crack."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, bridge = analysis, analysis.bridge
        self.diameter, self.height = bridge.rules.stud_diameter, stud_height(bridge)
        self.least_pitch = max(100.0, 5 * self.diameter)
        self.greatest_pitch = max(min(3 * bridge.deck.thickness, 600.0), self.least_pitch)

    @cached_property
    def _first_moment(self) -> dict[str, Array]:
        slab, steel = self.analysis.slab, self.analysis.section.steel
        return {"Q": steel.area * (slab.uncracked.axis - steel.axis), "I": slab.uncracked.inertia}

    def _end_flow(self) -> Array:
        """The slab's own force, passed on in a triangle at each end of the girder.

        That of the temperature may add to the flow from the loads; shrinkage opposes it.
        """
        analysis = self.analysis
        x, spans, steel = analysis.layout.x, analysis.bridge.spans, analysis.section.steel
        ends = np.minimum(analysis.bridge.girder_spacing, np.array([spans[0], spans[-1]]) / 10)
        distance = np.array([x, x[-1] - x])
        spread = (2 / ends) @ np.maximum(1 - distance / ends[:, None], 0)
        forces = [
            -replace(analysis.restraint.whole[name], moment=0.0).stress(steel.axis) * steel.area
            for name in ("thermal", "shrinkage")
        ]
        return np.asarray(np.stack(np.broadcast_arrays(*forces)) * spread)

    def _static(self) -> tuple[Figure, Figure]:
        analysis, shape = self.analysis, self._first_moment
        # The limits of studs are never raised.
        combination = replace(analysis.basis.composite[-1], increase=1.0)
        shear = analysis.force("V", "shear", (combination,), after=True)
        thermal, shrinkage = self._end_flow() if analysis.staged else (0.0, 0.0)
        flow = figure(
            np.maximum(shear.value * shape["Q"] / shape["I"], combination.sustained * shrinkage)
            + thermal,
            f"max(V * Q / I, {combination.sustained:g} * q_shrinkage) + q_thermal",
            V=shear,
            q_shrinkage=shrinkage,
            q_thermal=thermal,
            **shape,
        )
        strength = analysis.bridge.deck.strength
        return flow, stud_limit(analysis.basis, self.diameter, self.height, strength)

    def _fatigue(self) -> tuple[Figure, Figure]:
        passage, shape = Passage(self.analysis, "shear"), self._first_moment
        flow = figure(
            passage.factor * (passage.most - passage.least) * shape["Q"] / shape["I"],
            "gamma_F * (V_max - V_min) * Q / I",
            gamma_F=passage.factor,
            V_max=passage.most,
            V_min=passage.least,
            **shape,
        )
        limit = range_limit(STUD_SHANK, passage.cycles(STUD_SHANK.slope))
        area = pi * self.diameter**2 / 4
        each = figure(
            limit.value * area, "range_limit * pi * d^2 / 4", range_limit=limit, d=self.diameter
        )
        return replace(flow, load="F load, with impact", envelopes=passage.envelopes), each

    @cached_property
    def _needs(self) -> dict[str, tuple[Figure, Figure]]:
        """The flow of shear, and what one stud may take of it."""
        needs = {"studs": self._static()}
        if self.analysis.staged and self.analysis.bridge.rules.fatigue:
            needs["fatigue"] = self._fatigue()
        return needs

    @cached_property
    def _room(self) -> Figure:
        """At most the number of studs that fit in a row, without its steps."""
        width = self.analysis.section.top_width
        return figure(
            np.maximum((width - 2 * _EDGE - self.diameter) / (self.diameter + _GAP), 0.1),
            f"max((b_f - {2 * _EDGE:g} - d) / (d + {_GAP:g}), 0.1)",
            b_f=width,
            d=self.diameter,
        )

    @cached_property
    def studs(self) -> Studs:
        """One count through a piece, and one pitch through a bay."""
        stations = self.analysis.stations
        rates = (flow.value / each.value for flow, each in self._needs.values())
        per_mm = stations.bays.greatest(np.max(np.broadcast_arrays(1e-9, *rates), axis=0))
        per_mm = stations.bays.spread(per_mm)
        needed = stations.pieces.spread(stations.pieces.greatest(per_mm * self.least_pitch))
        fit = np.floor(self._room.value) + 1
        per_row = np.minimum(np.maximum(np.ceil(needed), _USUAL_ROW), fit)
        pitch = np.floor(per_row / per_mm / 10) * 10
        pitch = np.clip(pitch, self.least_pitch, self.greatest_pitch)
        return Studs(self.diameter, self.height, per_row, pitch)

    def checks(self, details: bool) -> Iterator[Check]:
        for key, (flow, each) in self._needs.items():
            clause = self.analysis.basis.clauses[key]
            name = "studs" if key == "studs" else "studs against fatigue"
            closest = _capacity(each, self._room, self.least_pitch)
            yield clause.check(f"room for {name}", "details", "line_load", flow, closest)
            if details:
                sized = _capacity(each, self.studs.per_row, self.studs.pitch)
                yield clause.check(name, "details", "line_load", flow, sized, sized=True)


def _capacity(each: Figure, per_row: Array | Figure, pitch: Array | float) -> Figure:
    count = per_row.value if isinstance(per_row, Figure) else per_row
    return figure(
        count * each.value / pitch,
        "per_row * Q_stud / pitch",
        per_row=per_row,
        Q_stud=each,
        pitch=pitch,
    )


def size_studs(analysis: Analysis) -> Studs:
    connection = Connection(analysis)
    if analysis.composite:
        return connection.studs
    none = np.zeros_like(analysis.section.top_width)
    return Studs(connection.diameter, connection.height, none, none + connection.greatest_pitch)
