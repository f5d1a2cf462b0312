"""Shear studs (6.10.7.4): this edition's resistances, on the 10th edition's zones and layout."""

from dataclasses import replace

import numpy as np

from checks.aashto import studs
from checks.aashto.clauses.deck import stud_strength_to_2020
from checks.aashto.member import E
from checks.aashto.sheet import Place, Rule, Sheet
from checks.aashto1998 import clauses
from checks.aashto1998.member import Member1998
from checks.aashto1998.rules import borrowed, recalled
from checks.check import Check
from checks.girder import Studs

_STRENGTH = Rule(
    "6.10.7.4.4", "studs, strength", "strength", "line_load", "(Pp + Pn)/Lq", "ns*Qn/p", False, True
)
_FATIGUE = Rule(
    "6.10.7.4.2", "studs, fatigue", "fatigue", "line_load", "Vsr", "ns*Zr/p", False, True
)
_ROOM = recalled(
    "6.10.7.4.1",
    "top flange width for the studs",
    "details",
    "length",
    f"qmax/Qn*6*dsc*4*dsc + dsc + 2*{studs.EDGE_CLEARANCE:g}",
    "bf",
)


class Connection1998(studs.Connection):
    def __init__(self, member: Member1998) -> None:
        super().__init__(member)
        m, deck = member, member.deck
        self._Ec = E / deck.modular_ratio
        strength = stud_strength_to_2020(
            self.diameter, studs.TENSILE_STRENGTH, deck.strength, self._Ec
        )
        self.Qn = clauses.STUD_FACTOR * strength
        bars = m.bars.max(axis=-1, keepdims=True) * deck.bar_yield
        self.Pn = np.where(self.Pn > 0, bars, 0.0)
        self.flow = (self.Pp + self.Pn) / self.length
        needed = self.flow / self.Qn
        if m.bridge.rules.fatigue:
            self.Q = self.Q * m.beff / m.deck_width
            swing = m.effects["shear.fatigue_max"] - m.effects["shear.fatigue_min"]
            self.Vsr = clauses.FATIGUE_FACTOR * swing * m.gather(self.Q / m.short.inertia)
            self.Zr = clauses.stud_fatigue(self.diameter, m.cycles)
            needed = np.maximum(needed, self.Vsr / self.Zr)
        self.density = studs.MARGIN * m.stations.bays.spread(m.stations.bays.greatest(needed))

    def studs(self) -> Studs:
        """Rows stand at least 6 diameters apart, where later editions allow 4."""
        later, closest, pieces = super().studs(), 6 * self.diameter, self.member.stations.pieces
        filled = np.ceil(pieces.spread(pieces.greatest(self.density)) * closest)
        return replace(
            later, per_row=np.maximum(later.per_row, filled), pitch=np.maximum(later.pitch, closest)
        )

    def room_checks(self) -> list[Check]:
        m, d = self.member, self.diameter
        width = self.density * 6 * d * 4 * d + d + 2 * studs.EDGE_CLEARANCE

        def write(place: Place) -> Sheet:
            sheet = place.sheet(qmax=self.density * self.Qn, Qn=self.Qn, dsc=d)
            return m.plate_sheet(place, m.top) + sheet

        cover = borrowed(super().room_checks(), {"6.10.10.1.4": "6.10.7.4.1"})
        return [_ROOM.check(width, m.gather(m.top.width), write), *cover]

    def sized_checks(self) -> list[Check]:
        m, rows = self.member, self.studs()

        def strength_sheet(place: Place) -> Sheet:
            return place.sheet(
                "Qn = 0.85*pi*dsc^2/4*min(0.5*sqrt(fc*Ec), Fu)",
                dsc=self.diameter,
                ns=rows.per_row,
                p=rows.pitch,
                fc=m.deck.strength,
                Ec=self._Ec,
                Fu=studs.TENSILE_STRENGTH,
                Pp=self.Pp,
                Pn=self.Pn,
                Lq=self.length,
            )

        def fatigue_sheet(place: Place) -> Sheet:
            envelopes = "shear.fatigue_max", "shear.fatigue_min"
            sheet = place.sheet(
                "Zr = Fs*dsc^2",
                "Vsr = gL*(Vfmax - Vfmin)*Q/In",
                Fs=self.Zr / self.diameter**2,
                gL=clauses.FATIGUE_FACTOR,
                Vfmax=m.effects[envelopes[0]],
                Vfmin=m.effects[envelopes[1]],
            ).under("Fatigue", *envelopes)
            return (
                strength_sheet(place) + sheet + m.piece_sheet(place, Q=self.Q, In=m.short.inertia)
            )

        density = rows.per_row / rows.pitch
        checks = [_STRENGTH.check(self.flow, density * self.Qn, strength_sheet)]
        if m.bridge.rules.fatigue:
            checks.append(_FATIGUE.check(self.Vsr, density * self.Zr, fatigue_sheet))
        return checks
