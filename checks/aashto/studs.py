"""Shear studs (6.10.10): their number for fatigue and for strength, and the room that they need."""

from math import ceil

import numpy as np

from checks.aashto.clauses import deck as deck_clauses
from checks.aashto.clauses import fatigue, plastic
from checks.aashto.member import Member
from checks.aashto.sheet import Place, Rule, Sheet
from checks.arrays import Array
from checks.check import Check
from checks.girder import Studs

TENSILE_STRENGTH = 415.0
EDGE_CLEARANCE = 25.0
COVER = 50.0  # over a stud, and also its least reach into the deck
GREATEST_PITCH = 600.0
HANDY_PITCH = 150.0  # rows gain a stud before they come closer than this
PITCH_STEP = 5.0
MARGIN = 1.02

_FATIGUE = Rule(
    "6.10.10.1.2", "studs, fatigue", "fatigue", "line_load", "Vsr", "ns*Zr/p", sized=True
)
_STRENGTH = Rule(
    "6.10.10.4", "studs, strength", "strength", "line_load", "q", "ns*Qn/p", sized=True
)
_ROOM = Rule(
    "6.10.10.1.3",
    "top flange width for the studs",
    "details",
    "length",
    f"{MARGIN}*qmax/Qn*(4*dsc)^2 + dsc + 2*{EDGE_CLEARANCE:g}",
    "bf",
)
_COVER = Rule(
    "6.10.10.1.4",
    "cover over the studs (a thinner top flange, a thicker deck or smaller studs)",
    "details",
    "length",
    f"tf + hsc + {COVER:g}",
    "haunch + ts",
)


def stud_height(member: Member) -> float:
    least = max(5 * member.bridge.rules.stud_diameter, member.deck.haunch + COVER)
    return 5.0 * ceil(least / 5 - 1e-9)


def no_studs(member: Member) -> Studs:
    shape = member.gather(member.top.width).shape
    diameter = member.bridge.rules.stud_diameter
    return Studs(diameter, stud_height(member), np.zeros(shape), np.full(shape, GREATEST_PITCH))


class Connection:
    """The shear flow between the deck and a composite girder, at each point."""

    def __init__(self, member: Member) -> None:
        self.member = m = member
        self.diameter = m.bridge.rules.stud_diameter
        self.Qn = deck_clauses.stud_strength(self.diameter, TENSILE_STRENGTH)
        self.Pp, self.Pn, self.length = self._strength_zones()
        self.flow = (self.Pp + self.Pn) / self.length
        needed = self.flow / self.Qn
        if m.bridge.rules.fatigue:
            self.factor, self.resistance = self._fatigue_life()
            self.Zr = self.resistance * deck_clauses.stud_area(self.diameter)
            lever = m.plates.web_top + m.bar_height - m.short.axis
            self.Q = m.deck_area / m.deck.modular_ratio * lever
            swing = m.effects["shear.fatigue_max"] - m.effects["shear.fatigue_min"]
            self.Vsr = self.factor * swing * m.gather(self.Q / m.short.inertia)
            needed = np.maximum(needed, self.Vsr / self.Zr)
        bays = m.stations.bays
        self.density = MARGIN * bays.spread(bays.greatest(needed))  # studs per mm

    def _strength_zones(self) -> tuple[Array, Array, Array]:
        """The forces that the studs around each point pass on, and the length that they have.

        The peak sagging moment lies 0.40 to 0.45 of an end span from the end, and within 0.05 of
        the middle of an inner span. Each zone takes its shortest length.
        """
        m, at = self.member, self.member.stations
        steel, count = m.gather(plastic.yield_force(m.plates)), len(m.bridge.spans)
        fc, span = m.deck.strength, m.layout.span
        Pp = at.spans.spread(deck_clauses.sagging_force(fc, m.deck_area, at.spans.greatest(steel)))
        along = (m.layout.x - m.layout.supports[span]) / at.span_length
        outer = (span == 0) | (span == count - 1)
        if count == 1:
            return Pp, np.zeros(len(span)), 0.45 * at.span_length
        from_end = np.where(span == 0, along, 1 - along)
        end_zone = outer & (from_end < 0.4 - 1e-6)
        share = np.where(end_zone, 0.4, np.where(outer, 0.55, 0.45))
        over_support = np.maximum(*(steel.take(side, -1) for side in at.support_points))
        # A span between two piers takes the greater of their forces throughout.
        left, right = np.clip([span, span + 1], 1, count - 1)
        pier = np.maximum(over_support.take(left, -1), over_support.take(right, -1))
        return (
            Pp,
            deck_clauses.hogging_force(fc, m.deck_area, pier) * ~end_zone,
            share * at.span_length,
        )

    def _fatigue_life(self) -> tuple[Array, Array]:
        """The load factor and (ΔF)n: finite life, unless the traffic is heavy (6.10.10.2)."""
        m, at = self.member, self.member.stations
        # Every truck is taken to use one lane unless the roadway surely has more.
        lanes = int(m.deck.roadway // 3660)
        adtt = fatigue.single_lane_share(lanes) * m.bridge.loads.adtt
        pier = (at.support > 0) & (at.support < len(m.bridge.spans))
        near = np.abs(m.layout.x - m.layout.supports[at.support]) <= at.span_length / 10 + 1e-6
        # A truck gives two cycles in a span of 40 ft or less.
        per_truck = np.where(at.span_length <= 12_200, 2.0, np.where(pier & near, 1.5, 1.0))
        infinite = adtt > fatigue.infinite_life_traffic(fatigue.STUD, per_truck)
        finite = fatigue.finite_life(fatigue.STUD, fatigue.cycles(adtt, per_truck))
        return (
            np.where(infinite, fatigue.FATIGUE_I, fatigue.FATIGUE_II),
            np.where(infinite, fatigue.STUD.threshold, finite),
        )

    def studs(self) -> Studs:
        """One number in a row through each piece, and one pitch through each bay of it."""
        m, spacing = self.member, 4 * self.diameter
        across = m.gather(m.top.width) - 2 * EDGE_CLEARANCE - self.diameter
        fit = np.maximum(np.floor(across / spacing) + 1, 1.0)
        pieces = m.stations.pieces
        wanted = np.ceil(pieces.spread(pieces.greatest(self.density)) * max(HANDY_PITCH, spacing))
        per_row = np.minimum(np.maximum(wanted, 2.0), fit)
        pitch = PITCH_STEP * np.floor(per_row / self.density / PITCH_STEP)
        pitch = np.maximum(np.minimum(pitch, GREATEST_PITCH), spacing)
        return Studs(self.diameter, stud_height(m), per_row, pitch)

    def room_checks(self) -> list[Check]:
        """At the closest pitch and gauge of 4 d, with a stud to spare for rounding up."""
        m, d, height = self.member, self.diameter, stud_height(self.member)
        width = self.density * (4 * d) ** 2 + d + 2 * EDGE_CLEARANCE

        def write(place: Place) -> Sheet:
            return m.plate_sheet(place, m.top) + place.sheet(
                qmax=self.density / MARGIN * self.Qn,
                Qn=self.Qn,
                dsc=d,
                hsc=height,
                haunch=m.deck.haunch,
                ts=m.deck.thickness,
            )

        reach = m.gather(m.top.thickness + height + COVER)
        return [
            _ROOM.check(width, m.gather(m.top.width), write),
            _COVER.check(reach, m.deck.haunch + m.deck.thickness, write),
        ]

    def sized_checks(self) -> list[Check]:
        m, studs = self.member, self.studs()
        density = studs.per_row / studs.pitch

        def layout_sheet(place: Place) -> Sheet:
            area = "Asc = pi*dsc^2/4"
            return place.sheet(area, dsc=self.diameter, ns=studs.per_row, p=studs.pitch)

        def strength_sheet(place: Place) -> Sheet:
            return layout_sheet(place) + place.sheet(
                "Qn = 0.7*Asc*Fu",
                "q = (Pp + Pn)/Lq",
                Fu=TENSILE_STRENGTH,
                Pp=self.Pp,
                Pn=self.Pn,
                Lq=self.length,
            )

        def fatigue_sheet(place: Place) -> Sheet:
            envelopes = "shear.fatigue_max", "shear.fatigue_min"
            sheet = place.sheet(
                "Zr = Fn*Asc",
                "Vsr = gL*(Vfmax - Vfmin)*Q/In",
                Fn=self.resistance,
                gL=self.factor,
                Vfmax=m.effects[envelopes[0]],
                Vfmin=m.effects[envelopes[1]],
            ).under("Fatigue I" if place(self.factor) > 1 else "Fatigue II", *envelopes)
            return layout_sheet(place) + sheet + m.piece_sheet(place, Q=self.Q, In=m.short.inertia)

        checks = [_STRENGTH.check(self.flow, density * self.Qn, strength_sheet)]
        if m.bridge.rules.fatigue:
            checks.append(_FATIGUE.check(self.Vsr, density * self.Zr, fatigue_sheet))
        return checks
