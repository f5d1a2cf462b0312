"""An edition of the code behind the interface that every code has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from checks.bridge import Bridge
from checks.check import Check, Notice
from checks.girder import Effects, Girder, Stiffeners, Studs
from checks.jshb import live_load, notices, stages
from checks.jshb.analysis import Analysis, with_code_yields
from checks.jshb.basis import Basis
from checks.jshb.bearings import bearing_checks, size_bearing_stiffeners
from checks.jshb.fatigue import fatigue_checks
from checks.jshb.proportions import plate_checks, slenderness_checks
from checks.jshb.service import service_checks
from checks.jshb.slab import CRACKED_FRACTION
from checks.jshb.stresses import stress_checks
from checks.jshb.studs import Connection, size_studs
from checks.jshb.web_stiffeners import size_web_stiffeners, web_stiffener_checks
from checks.loads import VERTICAL, Envelope, Influence, Quantity, StaticCase

NOT_CHECKED = (
    "Wind, earthquake, snow, collision, uniform change of temperature and movement of supports",
    "Footway loads and permit vehicles",
    "The slab under wheel loads, alone or together with the girder's stresses, and its cracks",
    "Cross beams and their joints, and the fatigue of the web at those joints",
    "Splices, the net section at bolt holes, and the size of welds",
    "Bearings, and the forces that anchor them",
    "Lifting or launching, overhang brackets, and the buckling of both girders together",
)


@dataclass(frozen=True)
class Edition:
    title: str
    basis: Basis
    remarks: tuple[Notice, ...]  # said of every study
    cracked_fraction: float = CRACKED_FRACTION
    traffic_quantities: tuple[Quantity, ...] = VERTICAL
    not_checked: tuple[str, ...] = NOT_CHECKED

    def scope(self, bridge: Bridge, yields: Mapping[str, float]) -> Sequence[Notice]:
        return [
            *self.remarks,
            *notices.coverage(self.basis, bridge, yields, self.cracked_fraction),
            *notices.slab_rules(self.basis, bridge),
            *notices.fatigue_rules(self.basis, bridge),
        ]

    def static_cases(self, bridge: Bridge) -> Sequence[StaticCase]:
        return stages.static_cases(bridge)

    def traffic(self, bridge: Bridge, influence: Influence) -> Mapping[str, Envelope]:
        return live_load.envelopes(bridge, influence)

    def stiffeners(self, girder: Girder) -> Stiffeners:
        girder = with_code_yields(girder, self.basis)
        transverse, longitudinal = size_web_stiffeners(girder)
        return Stiffeners(*transverse, *size_bearing_stiffeners(self.basis, girder), *longitudinal)

    def studs(self, girder: Girder, effects: Effects) -> Studs:
        return size_studs(Analysis(self.basis, girder, effects))

    def checks(self, girder: Girder, effects: Effects, *, details: bool = True) -> Sequence[Check]:
        analysis = Analysis(self.basis, girder, effects)
        sizes = self.stiffeners(girder) if details else None
        return [
            *plate_checks(self.basis, analysis.section),
            *slenderness_checks(analysis),
            *stress_checks(analysis),
            *(fatigue_checks(analysis) if girder.bridge.rules.fatigue else ()),
            *service_checks(analysis),
            *bearing_checks(analysis, sizes),
            *(web_stiffener_checks(analysis, sizes) if sizes else ()),
            *(Connection(analysis).checks(details) if analysis.composite else ()),
        ]

    def notices(self, girder: Girder, effects: Effects) -> Sequence[Notice]:
        analysis = Analysis(self.basis, girder, effects)
        return [
            *notices.thick_plates(self.basis, girder),
            *notices.anchored_uplift(analysis),
            *notices.erection_uplift(analysis),
        ]
