"""Transverse (6.10.8.1), bearing (6.10.8.2) and longitudinal (6.10.8.3) stiffeners."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from checks.aashto.clauses import shear, stiffeners
from checks.aashto.member import E
from checks.aashto.sheet import Place, Rule, Sheet
from checks.aashto.supports import CLIP, BearingStiffeners
from checks.aashto.web_stiffeners import MARGIN, WebStiffeners
from checks.aashto1998 import clauses
from checks.aashto1998.rules import borrowed
from checks.aashto1998.shear import Panels1998
from checks.arrays import Array, Real
from checks.check import Check

# The 10th edition's clauses that serve here too, and this edition's numbers for them.
RENUMBERED = {
    "6.10.11.1.1": "6.10.7.1",
    "6.10.11.1.2": "6.10.8.1.2",
    "6.10.11.1.3": "6.10.8.1.3",
    "6.10.11.2": "6.10.8.2",
    "6.10.11.2.2": "6.10.8.2.2",
    "6.10.11.2.3": "6.10.8.2.3",
    "6.10.11.2.4": "6.10.8.2.4",
    "6.10.11.3.1": "6.10.8.3.1",
    "6.10.11.3.2": "6.10.8.3.2",
    "6.10.11.3.3": "6.10.8.3.3",
}
_INERTIA = Rule(
    "6.10.8.1.3",
    "transverse stiffener inertia",
    "details",
    "inertia",
    "do*tw^3*max(2.5*(D/do)^2 - 2, 0.5)",
    "tp*bt^3/3",
    confirmed=False,
    sized=True,
)
_AREA = replace(
    _INERTIA,
    clause="6.10.8.1.4",
    name="transverse stiffener area",
    dimension="area",
    demand="max(0.15*2.4*D*tw*(1 - C)*min(Vu/Vn, 1) - 18*tw^2, 0)",
    capacity="bt*tp",
)


class WebStiffeners1998(WebStiffeners):
    @cached_property
    def transverse(self) -> tuple[Array, Array]:
        """The 10th edition's plates, enlarged where this edition asks for more."""
        m, at = self.member, self.member.stations
        width, thickness = super().transverse
        D, tw, Fyw = map(m.gather, (self.D, self.tw, self.Fys))
        C = clauses.shear_buckling_ratio(E, D, tw, Fyw, shear.shear_coefficient(D, at.panel_length))
        area = at.pieces.greatest(clauses.stiffener_area(D, tw, C, 1.0))
        inertia = at.pieces.greatest(clauses.stiffener_inertia(D, tw, at.panel_length))
        slenderness = np.minimum(stiffeners.greatest_width(E, 1.0, self.Fys), 16.0) / MARGIN
        needed = np.maximum(np.sqrt(area * slenderness), (3 * slenderness * inertia) ** 0.25)
        width = np.maximum(width, np.ceil(MARGIN * needed))
        return width, np.maximum(thickness, np.ceil(width / slenderness))

    def checks(self, panels: Panels1998, *, details: bool) -> list[Check]:
        room = borrowed(self.room_checks(), RENUMBERED)
        if not details:
            return room
        later = [check for check in self.sized_checks(panels) if check.name != _INERTIA.name]
        m, (bt, tp) = self.member, map(self.member.gather, self.transverse)
        used = np.minimum(panels.Vu.values / panels.Vn, 1.0)
        area = clauses.stiffener_area(panels.D, panels.tw, panels.C, used)
        inertia = clauses.stiffener_inertia(panels.D, panels.tw, m.stations.panel_length)

        def write(place: Place) -> Sheet:
            return panels.Vu.sheet(place) + panels.sheet(place) + place.sheet(bt=bt, tp=tp)

        return [
            *room,
            *borrowed(later, RENUMBERED),
            _INERTIA.check(inertia, stiffeners.transverse_inertia(bt, tp), write, panels.stiffened),
            _AREA.check(area, bt * tp, write, panels.has_field),
        ]


class BearingStiffeners1998(BearingStiffeners):
    """No factor of 1.4 on bearing, and the older column curve."""

    def _resistances(self, bt: Real, tp: Real) -> tuple[Array, Array]:
        As, r = stiffeners.bearing_column(bt, tp, self.tw, self.strip)
        column = clauses.COLUMN_FACTOR * clauses.column_resistance(E, self.D, As, r, self.Fys)
        return clauses.bearing_resistance(bt, tp, CLIP, self.Fys), column

    def _sheet(self, place: Place, bt: Real, tp: Real) -> Sheet:
        later = super()._sheet(place, bt, tp)
        curve = "0.66^lambda_c" if later.known("lambda_c") <= 2.25 else "0.88/lambda_c"
        shared = (step for step in later.steps if not step.startswith(("Rsb =", "Pr =")))
        own = "Rsb = 2*max(bt - clip, 0.01*bt)*tp*Fys", f"Pr = 0.9*{curve}*Fys*As"
        return replace(later, steps=(*shared, *own))

    def checks(self, *, details: bool) -> list[Check]:
        return borrowed(super().checks(details=details), RENUMBERED)
