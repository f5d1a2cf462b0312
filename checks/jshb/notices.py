"""What a reader must be told: inputs outside the code, and rules that no ratio holds."""

from collections.abc import Iterator, Mapping
from math import isclose

import numpy as np

from checks.bridge import Bridge
from checks.check import Notice
from checks.girder import Girder
from checks.jshb.analysis import Analysis
from checks.jshb.basis import Basis
from checks.jshb.fatigue import asked_classes, joint_class
from checks.jshb.grades import JIS_YIELDS, design_yield
from checks.jshb.live_load import WHEEL_GAUGE
from checks.jshb.proportions import GREATEST_THICKNESS
from checks.jshb.service import deflection_limit, uplift
from checks.jshb.stages import erection_range

_LONGEST_SPAN = 200_000.0
_MODULAR_RATIO = 7.0
# Beyond these a steel is nothing like those of the code.
_REFUSED_BELOW, _REFUSED_ABOVE = 180.0, 600.0


def coverage(
    basis: Basis, bridge: Bridge, yields: Mapping[str, float], cracked_fraction: float
) -> Iterator[Notice]:
    for name, fy in yields.items():
        yield from _steel(basis, name, fy)
    yield from _geometry(basis, bridge)
    yield from _unused(basis, bridge)
    deck, own = bridge.deck, bridge.rules.deflection_limit
    departs = not isclose(deck.cracked_fraction, cracked_fraction, abs_tol=1e-6)
    if departs and deck.composite and len(bridge.spans) > 1:
        yield Notice(
            "warning",
            basis.clauses["composite"].number,
            f"The analysis cracks the slab over {deck.cracked_fraction:g} of each span beside a "
            f"pier, where the code takes {cracked_fraction:g}.",
        )
    if own and any(span / own > deflection_limit(span).value * 1.000001 for span in bridge.spans):
        text = f"The deflection limit of span/{own:g} is looser than the code's, and replaces it."
        yield Notice("warning", basis.clauses["deflection"].number, text)


def _steel(basis: Basis, name: str, fy: float) -> Iterator[Notice]:
    clause, least, most = basis.clauses["steels"].number, JIS_YIELDS[0], basis.greatest_yield
    counted = float(design_yield(fy, 16.0, np.inf))
    outside = f"Grade {name} yields at {fy:.0f} MPa; the code covers {least:g} to {most:g} MPa."
    if not _REFUSED_BELOW <= fy <= _REFUSED_ABOVE:
        yield Notice("refusal", clause, f"{outside} Choose another steel or another code.")
    elif counted > most:
        yield Notice("warning", clause, f"{outside} It is checked as {most:g} MPa.")
    elif fy < least:
        yield Notice("warning", clause, f"{outside} Its limits are scaled down from SM400's.")
    elif counted < fy:
        text = (
            f"Grade {name} is checked at {counted:.0f} MPa, not {fy:.0f}: the code does not count "
            "the higher yield that JIS gives to thin plates."
        )
        yield Notice("note", clause, text)
    elif not any(abs(fy - known) < 0.5 for known in (*JIS_YIELDS, 400, 500)):
        text = f"Grade {name}, at {fy:.0f} MPa, is no JIS steel. Its limits are interpolated."
        yield Notice("warning", clause, text)


def _geometry(basis: Basis, bridge: Bridge) -> Iterator[Notice]:
    longest = max(bridge.spans)
    if longest > _LONGEST_SPAN:
        yield Notice(
            "refusal" if longest > 1.1 * _LONGEST_SPAN else "warning",
            basis.clauses["span"].number,
            f"A span of {longest / 1000:g} m is beyond the 200 m that the code covers.",
        )
    if bridge.deck.roadway < WHEEL_GAUGE + 500:
        text = "The roadway is narrower than the 2.25 m that the code's axle needs."
        yield Notice("refusal", basis.clauses["traffic"].number, text)


def _unused(basis: Basis, bridge: Bridge) -> Iterator[Notice]:
    clause = basis.clauses["traffic"].number
    if bridge.loads.permit:
        text = "The permit vehicle is not used: this code checks the B live load alone."
        yield Notice("warning", clause, text)
    if bridge.rules.erection_wind == "size":
        text = "The plates are not sized for wind: no wind load is applied under this code."
        yield Notice("warning", clause, text)
    yield Notice(
        "note",
        clause,
        "The load modifier, the wind speed, the bracket load and the finishing machine have no "
        "effect under this code. Brace the bare girders in plan until the slab has hardened.",
    )


def slab_rules(basis: Basis, bridge: Bridge) -> Iterator[Notice]:
    deck, clauses = bridge.deck, basis.clauses
    if not deck.composite:
        text = "The steel alone carries every load. The slab must still brace the top flange."
        yield Notice("note", clauses["composite"].number, text)
        return
    if not isclose(deck.modular_ratio, _MODULAR_RATIO, rel_tol=1e-3):
        text = f"The modular ratio is {deck.modular_ratio:.3g}; the code takes 7 for any concrete."
        yield Notice("warning", clauses["composite"].number, text)
    if deck.strength < 27:
        yield Notice(
            "refusal" if deck.strength < 18 else "warning",
            clauses["slab"].number,
            f"The slab's strength is {deck.strength:.3g} MPa; a composite girder needs 27 MPa.",
        )
    if len(bridge.spans) > 1 and deck.reinforcement_ratio < 0.02:
        yield Notice(
            "warning",
            clauses["reinforcement"].number,
            f"The slab has {deck.reinforcement_ratio:.2%} of longitudinal bars, and does not meet "
            "the code's 2% where it is in tension (a rule given from memory). No plate size cures "
            "this, so no ratio shows it: add bars over the piers.",
        )
    if not 18.5 <= bridge.rules.stud_diameter <= 22.5:
        text = f"The studs are {bridge.rules.stud_diameter:.3g} mm; the code covers 19 and 22 mm."
        yield Notice("warning", clauses["studs"].number, text)


def fatigue_rules(basis: Basis, bridge: Bridge) -> Iterator[Notice]:
    clause, rules = basis.clauses["fatigue"].number, bridge.rules
    if not rules.fatigue:
        yield Notice("warning", clause, "Fatigue is switched off. Use the result only to compare.")
        return
    for detail, asked in asked_classes(rules).items():
        if asked is None:
            continue
        used = joint_class(rules, detail).name
        text = (
            f"The {detail} category {asked} is read as the Japanese class {used}, which is "
            "stronger than AASHTO's category of that letter."
            if used == asked
            else f"{asked} is no Japanese class for a {detail}; class {used} is used."
        )
        yield Notice("warning", clause, text)


def thick_plates(basis: Basis, girder: Girder) -> Iterator[Notice]:
    plates = girder.pieces
    thickest = np.max([plates.top_thickness, plates.web_thickness, plates.bottom_thickness])
    if thickest > GREATEST_THICKNESS:
        text = f"A plate is {thickest:.0f} mm thick; the code covers plates up to 100 mm."
        yield Notice("warning", basis.clauses["steels"].number, text)


def anchored_uplift(analysis: Analysis) -> Iterator[Notice]:
    if analysis.bridge.rules.tie_downs:
        check = uplift(analysis)
        force = np.max(np.where(check.applies, check.demand - check.capacity, 0))
        if force > 0:
            text = f"The tie-downs must hold {force / 1000:.0f} kN of uplift at a bearing."
            yield Notice("warning", check.clause, text)


def erection_uplift(analysis: Analysis) -> Iterator[Notice]:
    least, _ = erection_range(analysis.bridge, analysis.effects, "reaction")
    if least.min() < 0:
        yield Notice(
            "warning",
            analysis.basis.clauses["uplift"].number,
            f"A pour can lift the girder off support {least.argmin() + 1}, by "
            f"{-least.min() / 1000:.0f} kN unfactored. Hold it down, or pour in another order.",
        )
