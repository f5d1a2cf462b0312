"""Shear in the web panels: strength (6.10.7), the pour (6.10.3.2.3) and fatigue (6.10.6.4)."""

import numpy as np

from checks.aashto.clauses import shear
from checks.aashto.member import E, Member
from checks.aashto.shear import Panels, Shear
from checks.aashto.sheet import Place, Sheet
from checks.aashto1998.clauses import shear_buckling_ratio
from checks.aashto1998.construction import Poured1998
from checks.aashto1998.fatigue import HEAVIEST
from checks.aashto1998.rules import recalled
from checks.arrays import Array, Mask
from checks.check import Check, LimitState
from checks.stations import Groups

_HANDLING = recalled(
    "6.10.7.3.2", "stiffener spacing for handling", "details", "length", "do", "D*(260*tw/D)^2"
)


class Panels1998(Panels):
    """A hybrid web has no tension field, and bending takes up to 40% of any other's resistance."""

    def __init__(self, member: Member, bending_share: Array) -> None:
        super().__init__(member)
        m, s, at = member, member.plates, member.stations
        self.D, self.tw, Fyw = map(m.gather, (s.web_depth, s.web_thickness, s.web_yield))
        k = shear.shear_coefficient(self.D, at.panel_length)
        k = np.where(self.stiffened, k, shear.UNSTIFFENED_COEFFICIENT)
        self.C = shear_buckling_ratio(E, self.D, self.tw, Fyw, k)
        Vp = shear.plastic_shear(self.D, self.tw, Fyw)
        homogeneous = Fyw >= np.maximum(m.top.yield_at_points, m.bottom.yield_at_points)
        self.has_field = self.has_field & homogeneous
        panels = Groups(np.unique(at.panel, return_inverse=True)[1])
        self.share = panels.spread(panels.greatest(bending_share))
        field = (1 - 0.4 * self.share) * shear.tension_field(Vp, self.C, at.panel_length / self.D)
        self.Vcr = self.C * Vp
        self.Vn = np.where(self.has_field, np.maximum(field, self.Vcr), self.Vcr)

    def sheet(self, place: Place) -> Sheet:
        """Vcr and Vn."""
        field = "max(Rv*Vp*(C + 0.87*(1 - C)/sqrt(1 + (do/D)^2)), Vcr)"
        return self.member.plate_sheet(place, self.member.top) + place.sheet(
            "Vp = 0.58*Fyw*D*tw",
            "kv = 5 + 5*(D/do)^2" if place(self.stiffened) else "kv = 5",
            "x = D/tw/sqrt(E*kv/Fyw)",
            "C = min(1, 1.1/x, 1.52/x^2)",
            "Vcr = C*Vp",
            "Rv = 1 - 0.4*share",
            f"Vn = {field}" if place(self.has_field) else "Vn = Vcr",
            do=self.member.stations.panel_length,
            share=self.share,
        )

    def _check(
        self, clause: str, name: str, state: LimitState, load: Shear, applies: Mask | bool = True
    ) -> Check:
        symbol, capacity = ("Vn", self.Vn) if state == "strength" else ("Vcr", self.Vcr)
        rule = recalled(clause, name, state, "force", "Vu", symbol)
        return rule.check(load.values, capacity, lambda p: load.sheet(p) + self.sheet(p), applies)

    def _handling(self) -> Check:
        m = self.member
        longest, slender = self.D * (260 * self.tw / self.D) ** 2, self.D / self.tw / 150
        plain, do = ~m.stiffened_points, m.stations.panel_length
        continuous = np.minimum(do / longest, slender) * plain
        return _HANDLING.check(do, longest, self.sheet, plain & (slender > 1), continuous)

    def checks(self) -> list[Check]:
        m, end = self.member, self.member.stations.end_panel
        poured, senses = Poured1998(m, "shear"), (1, -1)
        envelopes = [poured.envelope(sense)[None] for sense in senses]
        pour = Shear(m, envelopes, lambda place, i: poured.sheet(place, senses[i]))
        checks = [
            self._check("6.10.7.3.3c", "shear, end panel", "strength", self.Vu, end),
            self._check("6.10.7.3.3", "shear, interior panel", "strength", self.Vu, ~end),
            self._check("6.10.3.2.3", "deck pour: web shear", "construction", pour),
            self._handling(),
        ]
        if m.bridge.rules.fatigue:
            cyclic = Shear.under(m, [HEAVIEST])
            checks.append(self._check("6.10.6.4", "fatigue: web shear", "fatigue", cyclic))
        return checks
