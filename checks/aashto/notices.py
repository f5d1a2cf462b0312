"""What a reader must be told: input outside the code's range, and work that a design assumes."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Literal

import numpy as np

from checks.aashto.clauses.fatigue import CATEGORIES
from checks.aashto.construction import construction_checks
from checks.aashto.fatigue import category_name
from checks.aashto.member import Member
from checks.aashto.pours import SLIVER, Poured, left_unpoured
from checks.aashto.supports import reactions
from checks.arrays import Array
from checks.bridge import Bridge
from checks.check import Notice

NOT_CHECKED = (
    "The deck slab, cross beams (their stiffness as braces included), splices, welds and bearings",
    "Holes in flanges, and the net section at bolted splices",
    "Lifting, launching and the stability of a single girder during erection",
    "Temporary plan bracing and hold-downs, where the notices call for them",
    "Deck cracking during the pour, and composite action of pours that have hardened",
    "Wind on vehicles, vertical wind, overturning, aerodynamic stability and wind on the bearings",
    "Temperature, shrinkage, settlement, braking, collision, earthquake and pedestrian loads",
    "Distortion-induced fatigue, toughness, and the bridge's redundancy after a fracture",
    "Curved, skewed and haunched girders, moment redistribution, and owners' amendments",
)


def _range(
    clause: str, what: str, value: float, covered: tuple[float, float], usable: tuple[float, float]
) -> Iterator[Notice]:
    """Warn outside `covered`, and refuse outside `usable`. Values are in MPa."""
    if covered[0] <= value <= covered[1]:
        return
    near = usable[0] <= value <= usable[1]
    level: Literal["warning", "refusal"] = "warning" if near else "refusal"
    outcome = (
        "Its rules are applied as they stand; the owner must accept that."
        if near
        else f"Use a value from {usable[0]:g} to {usable[1]:g} MPa, or another code."
    )
    limits = f"{covered[0]:g} to {covered[1]:g} MPa"
    yield Notice(level, clause, f"{what} is {value:.4g} MPa; AASHTO covers {limits}. {outcome}")


def scope(bridge: Bridge, yields: Mapping[str, float]) -> Iterator[Notice]:
    for grade, strength in yields.items():
        yield from _range("6.4.1", f"The yield of grade {grade}", strength, (248, 690), (200, 760))
    if bridge.deck.composite:
        yield from _range(
            "5.4.2.1", "The deck's strength", bridge.deck.strength, (16, 70), (14, 105)
        )
    yield from _analysis(bridge)
    yield from _choices(bridge)
    yield from _pours(bridge)
    yield Notice(
        "note",
        "6.6.2",
        "With two girders, the tension flanges and webs are nonredundant steel tension members: "
        "they need tougher plate, a fracture control plan and hands-on inspection.",
    )


def _analysis(bridge: Bridge) -> Iterator[Notice]:
    deck = bridge.deck
    if deck.composite and deck.cracked_fraction > 0 and len(bridge.spans) > 1:
        yield Notice(
            "warning",
            "6.10.1.5",
            f"The deck is analysed as cracked over {deck.cracked_fraction:g} of each span beside a "
            "pier. AASHTO takes it as uncracked, which gives greater moments at the piers.",
        )
    if deck.composite and max(bridge.girder_spacing, 2 * bridge.overhang) > 0.32 * min(
        bridge.spans
    ):
        yield Notice(
            "warning",
            "4.6.2.6.1",
            "The deck is wide for the shortest span (girder spacing, or twice the overhang, over "
            "0.32 of it). Each girder counts half the deck, which shear lag may not allow.",
        )
    if max(bridge.spans) > 150_000:
        yield Notice(
            "warning" if max(bridge.spans) <= 200_000 else "refusal",
            "3.6.1, 3.8.3",
            "A span over 150 m needs its own study of traffic and wind; over 200 m it is refused.",
        )
    if deck.composite and len(bridge.spans) > 1 and deck.bar_yield < 413:
        yield Notice(
            "warning", "6.10.1.7", "Deck bars over a pier should yield at 420 MPa or more."
        )


def _choices(bridge: Bridge) -> Iterator[Notice]:
    rules, eta = bridge.rules, bridge.loads.load_modifier
    if not rules.fatigue:
        yield Notice(
            "warning",
            "6.6.1",
            "Fatigue is left out, for comparison only. This design does not meet AASHTO.",
        )
    if eta < 0.95:
        yield Notice("refusal", "1.3.2.1", f"The load modifier is {eta:g}; use at least 0.95.")
    elif eta < 1.05:
        text = f"The load modifier is {eta:g}; 1.05 is usual, as two girders are not redundant."
        yield Notice("warning", "1.3.4", text)
    for detail in ("stiffener_category", "stud_category", "splice_category"):
        given = getattr(rules, detail)
        if given is not None and category_name(given) not in CATEGORIES:
            text = f"{detail} is {given!r}; AASHTO's categories are {', '.join(CATEGORIES)}."
            yield Notice("refusal", "6.6.1.2.3", text)
    if not bridge.deck.composite:
        yield Notice(
            "note",
            "6.10.1.2",
            "The steel alone carries every load. The hardened deck must still hold the top flanges "
            "sideways, by ties or by encasing them.",
        )


def _pours(bridge: Bridge) -> Iterator[Notice]:
    stretches = sorted(stretch for pour in bridge.loads.pours for stretch in pour)
    if any(later[0] < earlier[1] - SLIVER for earlier, later in pairwise(stretches)):
        yield Notice("refusal", "6.10.3.4", "Two pours overlap; give each stretch of deck once.")
    elif stretches and left_unpoured(bridge):
        text = "The pours leave part of the deck out. That part is taken as one last pour."
        yield Notice("warning", "6.10.3.4", text)


def girder_notices(member: Member) -> Iterator[Notice]:
    yield from _plates(member)
    yield from _plan_bracing(member)
    yield from _hold_downs(member)


def _plates(m: Member) -> Iterator[Notice]:
    s = m.girder.pieces
    flanges = np.maximum(s.top_yield, s.bottom_yield)
    if (s.web_yield < np.minimum(flanges, np.maximum(0.7 * flanges, 248))).any():
        yield Notice(
            "warning",
            "6.10.1.3",
            "A hybrid web yields below 70% of its flanges, or below 250 MPa, which AASHTO advises "
            "against. The hybrid factor is applied as it stands.",
        )
    if (m.plates.web_yield < s.web_yield).any():
        text = "A web is stronger than its flanges; only 120% of their yield is counted."
        yield Notice("note", "6.10.1.3", text)
    if max(s.top_thickness.max(), s.bottom_thickness.max()) > 101.6:
        yield Notice("warning", "6.4.1", "A flange is thicker than the 100 mm that AASHTO covers.")
    if (np.asarray(m.girder.longitudinal_stiffeners) > 1).any():
        text = (
            "Two longitudinal stiffeners on a side are counted as one, at 0.2 of the web's depth."
        )
        yield Notice("warning", "6.10.1.9.2", text)
    if m.any_stiffened and m.bridge.rules.fatigue:
        yield Notice(
            "note",
            "6.6.1.2.3",
            "Longitudinal stiffeners are checked as category C. They must run on unbroken and end "
            "in a ground radius of 150 mm or more; a square end is category E.",
        )


def _plan_bracing(m: Member) -> Iterator[Notice]:
    if m.bridge.rules.erection_wind != "brace":
        return
    pairs = zip(*(construction_checks(m, frame=frame) for frame in (True, False)), strict=True)
    worse = [
        (float(ratio.max()), unbraced.name)
        for unbraced, braced in pairs
        if (ratio := unbraced.ratio * (unbraced.ratio > braced.ratio * (1 + 1e-9))).max() > 1
    ]
    if worse:
        ratio_, name = max(worse)
        yield Notice(
            "warning",
            "4.6.2.7.3",
            "Temporary plan bracing is required until the deck has hardened. Without it, flanges "
            f"and cross beams cannot carry the wind as a frame ({name}: ratio {ratio_:.2f}). "
            'Set erection_wind = "size" to size the plates for that wind instead.',
        )


def _hold_downs(m: Member) -> Iterator[Notice]:
    poured = Poured(m, "reaction")
    # The steel's own weight holds the bearing down with its least factor.
    steel, eta = m.effects["reaction.steel"], m.bridge.loads.load_modifier
    relief = (0.9 * min(1 / eta, 1.0) - poured.stages.factored[:, :1]) * np.maximum(steel, 0.0)
    if where := _lifting(-(poured.by_stage + relief).min(axis=0)):
        yield Notice(
            "warning",
            "6.10.3.1",
            f"The pour can lift the girders off their bearings ({where}). Hold them down or "
            "ballast them, or pour in an order that avoids it.",
        )
    if m.bridge.rules.tie_downs and (where := _lifting(reactions(m, -1).total.max(axis=0))):
        yield Notice("warning", "3.4.1", f"The tie-downs must resist uplift in service ({where}).")


def _lifting(uplift: Array) -> str:
    forces = [
        f"{force / 1e3:.0f} kN at support {n}" for n, force in enumerate(uplift, 1) if force > 0
    ]
    return f"factored, on each girder: {', '.join(forces)}" if forces else ""
