"""Fatigue under the F load: the simple check, and failing that Miner's sum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checks.arrays import Array, Mask, Real
from checks.bridge import Rules
from checks.check import Check
from checks.jshb.analysis import Analysis
from checks.jshb.figures import Figure, figure
from checks.jshb.live_load import fatigue_cases
from checks.jshb.slab import cracked_zone

YEARS = 100
FREQUENCY = 0.03  # γn: passes of the F load for each heavy vehicle


@dataclass(frozen=True)
class JointClass:
    name: str
    strength: float  # at two million cycles
    cutoff: float  # under a constant range
    slope: int = 3


CLASSES = {
    joint.name: joint
    for joint in (
        JointClass("B", 155, 155),
        JointClass("C", 125, 115),
        JointClass("D", 100, 84),
        JointClass("E", 80, 62),
        JointClass("F", 65, 46),
        JointClass("G", 50, 32),
        JointClass("H", 40, 23),
    )
}
STUD_SHANK = JointClass("S", 80, 67, 5)
# The usual class of each detail, and the classes that it can have.
_DETAILS = {"stiffener": ("E", "DEFGH"), "stud": ("E", "EFGH"), "splice": ("D", "BCDEFGH")}


def asked_classes(rules: Rules) -> dict[str, str | None]:
    asked = (rules.stiffener_category, rules.stud_category, rules.splice_category)
    return dict(zip(_DETAILS, asked, strict=True))


def joint_class(rules: Rules, detail: str) -> JointClass:
    usual, possible = _DETAILS[detail]
    asked = asked_classes(rules)[detail]
    return CLASSES[asked if asked is not None and asked in tuple(possible) else usual]


def load_factor(base_length: Real, adtt: float) -> Array:
    """γF1 γF2 γF3. The impact is in the effects, and γa is 1 for two girders."""
    length = np.clip((np.log10(base_length / 1000) + 1.5) / 3, 2 / 3, 1)
    return np.asarray(3.0 * length * np.where((base_length > 50e3) & (adtt > 2000), 1.1, 1.0))


def passes(adtt: float) -> float:
    """II eq. 8.2.3, in one lane."""
    return adtt * FREQUENCY * 365 * YEARS


def life(stress_range: Real, joint: JointClass) -> Real:
    return 2e6 * (joint.strength / stress_range) ** joint.slope


def range_limit(joint: JointClass, cycles: Figure) -> Figure:
    """The range that is under the cutoff, or whose damage is 1."""
    finite = joint.strength * (life(joint.strength, joint) / cycles.value) ** (1 / joint.slope)
    return figure(
        np.maximum(joint.cutoff, finite),
        f"max(range_cutoff, range_class * (2000000 / cycles)^(1 / {joint.slope}))",
        cycles=cycles,
        range_cutoff=joint.cutoff,
        range_class=joint.strength,
    )


def over_mean_factor(stress_range: Figure, peak: Array) -> Figure:
    """The range over CR, which is 1.3 (1 - R)/(1.6 - R) held between 1 and 1.3."""
    return figure(
        np.minimum(stress_range.value, (stress_range.value + 0.6 * np.maximum(peak, 0)) / 1.3),
        "min(range, (range + 0.6 * max(sigma_max, 0)) / 1.3)",
        range=stress_range,
        sigma_max=peak,
    )


def with_thickness_factor(limit: Figure, thickness: Real) -> Figure:
    return figure(
        limit.value * np.minimum(1, 25 / thickness) ** 0.25,
        "range_limit * min(1, 25 / t_f)^0.25",
        range_limit=limit,
        t_f=thickness,
    )


class Passage:
    """What the F load does to one quantity, in the lane nearest the girder."""

    def __init__(self, analysis: Analysis, quantity: str) -> None:
        self.analysis, self.adtt = analysis, analysis.bridge.loads.adtt
        lanes = fatigue_cases(analysis.bridge)
        self.envelopes = (f"{quantity}.{lanes[0]}_max", f"{quantity}.{lanes[0]}_min")
        self.most, self.least = (analysis.effects[name] for name in self.envelopes)
        self._ranges = [
            analysis.effects[f"{quantity}.{lane}_max"] - analysis.effects[f"{quantity}.{lane}_min"]
            for lane in lanes
        ]
        # The largest lobe of an influence line lies in the point's own span or the next.
        spans = np.pad(analysis.bridge.spans, 1)
        longest = np.maximum(np.maximum(spans[:-2], spans[2:]), spans[1:-1])
        self.factor = load_factor(longest, self.adtt)[analysis.layout.span]

    def cycles(self, slope: int) -> Figure:
        """Cycles of the nearest lane's range that do the damage of all the lanes."""
        nearest = np.maximum(self._ranges[0], 1.0)
        lanes = sum((np.abs(each / nearest) ** slope for each in self._ranges[1:]), np.ones(1))
        # Beside a pier a vehicle gives a full cycle from each span; elsewhere the second is small.
        repeats = np.where(
            cracked_zone(self.analysis.layout), 2, 1 + 0.1 * self.analysis.continuous
        )
        return figure(
            np.maximum(passes(self.adtt) * repeats * lanes, 1),
            f"max(adtt * {FREQUENCY} * 365 * {YEARS} * repeats * lanes, 1)",
            adtt=self.adtt,
            repeats=repeats,
            lanes=lanes,
        )


class _Bending(Passage):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis, "moment")
        self.dead = analysis.dead("moment")
        self.sagging = analysis.sagging.actions["live"].section
        self.hogging = analysis.hogging.actions["live"].section

    @cached_property
    def _extremes(self) -> Sequence[tuple[Array, Array]]:
        """The sagging and the hogging part of the composite girder's greatest and least moment."""
        moments = (self.dead["after"] + self.factor * live for live in (self.most, self.least))
        return [(np.maximum(moment, 0), np.minimum(moment, 0)) for moment in moments]

    def stress_range(self, height: Real) -> Figure:
        """Over CR. The concrete carries a sagging moment but not a hogging one."""
        sagging, hogging = self.sagging.stress(1.0, height), self.hogging.stress(1.0, height)
        first, second = (sag * sagging + hog * hogging for sag, hog in self._extremes)
        # Where the two sections differ in sign at this height, the stress turns at zero moment.
        (sag_1, hog_1), (sag_2, hog_2) = self._extremes
        turning = np.maximum(np.abs((sag_1 - sag_2) * sagging), np.abs((hog_1 - hog_2) * hogging))
        steel = self.analysis.section.steel.stress(self.dead["before"], height)
        swing = figure(
            np.maximum(np.abs(first - second), turning),
            "M_1 = M_after + gamma_F * M_max",
            "M_2 = M_after + gamma_F * M_min",
            "range_sag = (max(M_1, 0) - max(M_2, 0)) * y_sag / I_sag",
            "range_hog = (min(M_1, 0) - min(M_2, 0)) * y_hog / I_hog",
            "max(abs(range_sag + range_hog), abs(range_sag), abs(range_hog))",
            M_after=self.dead["after"],
            M_max=self.most,
            M_min=self.least,
            gamma_F=self.factor,
            y_sag=self.sagging.axis - height,
            I_sag=self.sagging.inertia,
            y_hog=self.hogging.axis - height,
            I_hog=self.hogging.inertia,
        )
        swing = replace(swing, load="F load, with impact", envelopes=self.envelopes)
        return over_mean_factor(swing, steel + np.maximum(first, second))


def fatigue_checks(analysis: Analysis) -> Iterator[Check]:
    section, rules = analysis.section, analysis.bridge.rules
    bending = _Bending(analysis)
    cycles = bending.cycles(3)

    def check(
        name: str, joint: JointClass, swing: Figure, thickness: Real | None, where: Mask | bool
    ) -> Check:
        limit = range_limit(joint, cycles)
        if thickness is not None:
            limit = with_thickness_factor(limit, thickness)
        return analysis.basis.clauses["fatigue"].check(
            f"fatigue, {name} (class {joint.name})",
            "fatigue",
            "stress",
            swing,
            limit,
            applies=where,
        )

    stiffener, splice = joint_class(rules, "stiffener"), joint_class(rules, "splice")
    top, bottom = bending.stress_range(section.depth), bending.stress_range(0.0)
    for side, outer, inner, thickness in (
        ("top", top, section.web_top, section.top_thickness),
        ("bottom", bottom, section.bottom_thickness, section.bottom_thickness),
    ):
        swing = bending.stress_range(inner)
        yield check(f"stiffener on {side} flange", stiffener, swing, thickness, True)
        yield check(f"{side} flange splice", splice, outer, thickness, analysis.stations.at_splice)
    if analysis.composite:
        yield check("studs on top flange", joint_class(rules, "stud"), top, None, True)

    stiffened = analysis.longitudinal > 0
    offset = np.where(analysis.longitudinal > 1, 0.14, 0.20) * section.web_depth
    upper = bending.stress_range(section.web_top - offset)
    yield check("upper longitudinal stiffener", CLASSES["G"], upper, None, stiffened)
    if analysis.continuous:
        lower = bending.stress_range(section.bottom_thickness + offset)
        where = stiffened & _may_hog(analysis)
        yield check("lower longitudinal stiffener", CLASSES["G"], lower, None, where)


def _may_hog(analysis: Analysis) -> Mask:
    """Within a third of the longer adjacent span from a pier."""
    spans, piers = np.array(analysis.bridge.spans), analysis.layout.supports[1:-1]
    reach = np.maximum(spans[:-1], spans[1:]) / 3 + 1e-6
    return np.asarray((np.abs(analysis.layout.x[:, None] - piers) < reach).any(axis=1))
