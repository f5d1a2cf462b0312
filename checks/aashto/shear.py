"""Shear in the web panels: strength (6.10.9), the pour (6.10.3.3) and fatigue (6.10.5.3).

In a panel that holds a splice, each of its sections must carry the panel's greatest shear.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from checks.aashto.clauses import shear
from checks.aashto.clauses.fatigue import FATIGUE_I
from checks.aashto.combinations import Combination, Factored, strength_combinations
from checks.aashto.member import E, Member
from checks.aashto.pours import Poured
from checks.aashto.sheet import Place, Rule, Sheet
from checks.arrays import Array
from checks.check import Check

# The greatest do/D of a stiffened panel. A longer one counts as unstiffened.
INTERIOR_ASPECT = 3.0
CLOSE_ASPECT = 1.5  # of an end panel, and with a longitudinal stiffener

_END = Rule("6.10.9.3.3", "shear, end panel", "strength", "force", "Vu", "Vn")
_INTERIOR = replace(_END, clause="6.10.9.3.2", name="shear, interior panel")
_POUR = Rule("6.10.3.3", "deck pour: web shear", "construction", "force", "Vu", "Vcr")
_FATIGUE = Rule("6.10.5.3", "fatigue: web shear", "fatigue", "force", "Vu", "Vcr")
_FATIGUE_I = Combination("Fatigue I", (1.0, 1.0), (1.0, 1.0), FATIGUE_I, "fatigue")
_SENSES = (1, -1)


class Shear:
    """The greatest shear, of either sign, that each point's section must carry."""

    def __init__(
        self, member: Member, by_sense: Sequence[Array], write: Callable[[Place, int], Sheet]
    ) -> None:
        """`by_sense` holds the positive and the negative envelope, stacked by combination."""
        self._by_sense, self._write = by_sense, write
        self._ends = member.stations.spliced_panel_ends
        own = np.maximum(*by_sense).max(axis=0)
        self.values: Array = np.maximum(own, np.maximum(*(own.take(e, -1) for e in self._ends)))

    @classmethod
    def under(cls, member: Member, cases: Sequence[Combination]) -> "Shear":
        senses = [Factored(member, "shear", sense, cases) for sense in _SENSES]
        return cls(member, [s.total for s in senses], lambda place, i: senses[i].sheet(place))

    def sheet(self, place: Place) -> Sheet:
        options = [
            (Place(int(point), case), sense)
            for point in (place.index, *self._ends[:, place.index])
            for sense, values in enumerate(self._by_sense)
            for case in range(len(values))
        ]
        return self._write(*max(options, key=lambda option: option[0](self._by_sense[option[1]])))


class Panels:
    """The resistance of the web at each point, and the strength shear that it meets."""

    def __init__(self, member: Member) -> None:
        self.member = m = member
        s, at = m.plates, m.stations
        D, tw, Fyw = map(m.gather, (s.web_depth, s.web_thickness, s.web_yield))
        aspect = at.panel_length / D
        longest = np.where(at.end_panel | m.stiffened_points, CLOSE_ASPECT, INTERIOR_ASPECT)
        self.stiffened = aspect <= longest * (1 + 1e-9)
        self.has_field = self.stiffened & ~at.end_panel
        k = shear.shear_coefficient(D, at.panel_length)
        k = np.where(self.stiffened, k, shear.UNSTIFFENED_COEFFICIENT)
        C, Vp = shear.buckling_ratio(E, D, tw, Fyw, k), shear.plastic_shear(D, tw, Fyw)
        self.Vcr = C * Vp
        self.full, self.reduced = (
            np.where(self.has_field, shear.tension_field(Vp, C, aspect, full=full), self.Vcr)
            for full in (True, False)
        )
        areas = shear.web_to_flanges(s.web_depth, s.web_thickness, s.top_area + s.bottom_area)
        self.anchorage = m.gather(np.asarray(areas / shear.FULL_FIELD_LIMIT))
        self.Vn = np.where(self.anchorage <= 1, self.full, self.reduced)
        self.Vu = Shear.under(m, strength_combinations(m.bridge.loads, wind=False))

    def sheet(self, place: Place) -> Sheet:
        """Vcr and Vn."""
        m = self.member
        diagonal = "sqrt(1 + (do/D)^2)" + ("" if place(self.anchorage) <= 1 else " + do/D")
        return m.plate_sheet(place, m.top) + place.sheet(
            "Vp = 0.58*Fyw*D*tw",
            "kv = 5 + 5*(D/do)^2" if place(self.stiffened) else "kv = 5",
            "x = D/tw/sqrt(E*kv/Fyw)",
            "C = min(1, 1.12/x, 1.57/x^2)",
            "Vcr = C*Vp",
            f"Vn = Vp*(C + 0.87*(1 - C)/({diagonal}))" if place(self.has_field) else "Vn = Vcr",
            do=m.stations.panel_length,
        )

    def checks(self) -> list[Check]:
        m, Vu = self.member, self.Vu.values
        interior = ~m.stations.end_panel
        smooth = np.minimum(Vu / self.reduced, np.maximum(Vu / self.full, self.anchorage))
        poured = Poured(m, "shear")
        envelopes = [poured.envelope(sense)[None] for sense in _SENSES]
        pour = Shear(m, envelopes, lambda place, i: poured.sheet(place, _SENSES[i]))

        def against(demand: Shear) -> Callable[[Place], Sheet]:
            return lambda place: demand.sheet(place) + self.sheet(place)

        checks = [
            _END.check(Vu, self.Vn, against(self.Vu), m.stations.end_panel),
            _INTERIOR.check(Vu, self.Vn, against(self.Vu), interior, smooth * interior),
            _POUR.check(pour.values, self.Vcr, against(pour)),
        ]
        if m.bridge.rules.fatigue:
            cyclic = Shear.under(m, [_FATIGUE_I])
            checks.append(_FATIGUE.check(cyclic.values, self.Vcr, against(cyclic), self.has_field))
        return checks
