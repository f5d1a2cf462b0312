"""At the supports: bearing stiffeners (6.10.11.2) and uplift (3.4.1). Arrays are by support."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from checks.aashto.clauses import stiffeners as clauses
from checks.aashto.combinations import Factored, strength_combinations
from checks.aashto.member import E, Member
from checks.aashto.reaction_estimate import estimated_reactions
from checks.aashto.sheet import Place, Rule, Sheet, Writer, spread_check
from checks.arrays import Array, Real
from checks.check import Check

CLIP = 40.0  # cut from the plate's corner, to clear the web-to-flange weld
THICKEST = 100.0
MARGIN = 1.02  # so that a sized detail is never the check that governs
_THICKNESSES = np.arange(10.0, THICKEST + 1)

_SLENDERNESS = Rule(
    "6.10.11.2.2",
    "bearing stiffener width",
    "details",
    "length",
    "bt",
    "0.48*tp*sqrt(E/Fys)",
    sized=True,
)
_BEARING = Rule(
    "6.10.11.2.3",
    "bearing stiffener, bearing",
    "strength",
    "force",
    "max(Ru, 0)",
    "Rsb",
    sized=True,
)
_COLUMN = replace(_BEARING, clause="6.10.11.2.4", name="bearing stiffener, buckling", capacity="Pr")
_ROOM = Rule(
    "6.10.11.2",
    "flange width for bearing stiffeners",
    "details",
    "force",
    "max(Ru, 0)",
    "min(Rsb, Pr)",
)
_UPLIFT = Rule(
    "3.4.1",
    "uplift at a bearing (needs tie-downs, ballast or other spans)",
    "strength",
    "force",
    "max(RD1, 0) + max(RD2, 0) + max(RL, 0)",
    "max(-RD1, 0) + max(-RD2, 0) + 1",
    False,
)


def reactions(member: Member, sense: int) -> Factored:
    """The strength reactions: downward on the bearing for a sense of 1, and lifting for -1."""
    cases = strength_combinations(member.bridge.loads, wind=False)
    return Factored(member, "reaction", sense, cases)


def uplift_check(member: Member) -> Check:
    lift = reactions(member, -1)
    permanent = lift.on_steel, lift.long_term
    lifting = sum((np.maximum(part, 0.0) for part in permanent), np.maximum(lift.live, 0.0))
    # One newton keeps the ratio finite where nothing holds the bearing down.
    holding = 1 - np.minimum(permanent[0], 0.0) - np.minimum(permanent[1], 0.0)
    lifting, holding = np.broadcast_arrays(lifting, holding)
    check = _at_supports(member, _UPLIFT.worst(lifting, holding, lift.sheet))
    return replace(check, indirect=True)


def _at_supports(member: Member, check: Check) -> Check:
    return spread_check(check, member.stations.support, member.stations.at_support)


class BearingStiffeners:
    """A pair of plates out to the edges of the narrower flange, on the weaker side's web."""

    def __init__(self, member: Member) -> None:
        self.member, s = member, member.plates
        left, right = member.layout.piece[member.stations.support_points]

        def least(by_piece: Array) -> Array:
            return np.asarray(np.minimum(by_piece.take(left, -1), by_piece.take(right, -1)))

        self.D, self.tw, self.Fys = -least(-s.web_depth), least(s.web_thickness), least(s.web_yield)
        outstand = least(np.minimum(s.top_width, s.bottom_width) - s.web_thickness) / 2
        self.room = np.clip(outstand, 2.0, clauses.greatest_width(E, THICKEST, self.Fys))
        weak = least(s.web_yield / np.maximum(s.top_yield, s.bottom_yield)) < 0.7
        pier = np.arange(len(left)) % (len(left) - 1) > 0
        self.strip = np.where(weak & pier, 0.0, 18.0)  # 6.10.11.2.4b

    def _resistances(self, bt: Real, tp: Real) -> tuple[Array, Array]:
        As, r = clauses.bearing_column(bt, tp, self.tw, self.strip)
        column = clauses.COMPRESSION_FACTOR * clauses.column_resistance(E, self.D, As, r, self.Fys)
        return clauses.bearing_resistance(bt, tp, CLIP, self.Fys), column

    @cached_property
    def plates(self) -> tuple[Array, Array]:
        """The width, and the least thickness that carries the estimated reaction."""
        width = np.floor(self.room)
        trials = _THICKNESSES.reshape(-1, *[1] * width.ndim)
        strong = np.minimum(*self._resistances(width, trials)) >= estimated_reactions(self.member)
        enough = strong & (MARGIN * width <= clauses.greatest_width(E, trials, self.Fys))
        return width, np.where(enough, trials, THICKEST).min(axis=0)

    def checks(self, *, details: bool) -> list[Check]:
        load = reactions(self.member, 1)
        Ru = np.maximum(load.total, 0.0)

        def writer(bt: Real, tp: Real) -> Writer:
            return lambda place: load.sheet(place) + self._sheet(place, bt, tp)

        # The thickest plates, a millimetre narrower for the rounding of their width.
        utmost = self.room - 1, THICKEST
        checks = [_ROOM.worst(Ru, np.minimum(*self._resistances(*utmost)), writer(*utmost))]
        if details:
            bt, tp = self.plates
            bearing, column = self._resistances(bt, tp)
            widest = clauses.greatest_width(E, tp, self.Fys)
            checks += [
                _SLENDERNESS.check(bt, widest, lambda place: self._sheet(place, bt, tp)),
                _BEARING.worst(Ru, bearing, writer(bt, tp)),
                _COLUMN.worst(Ru, column, writer(bt, tp)),
            ]
        return [_at_supports(self.member, check) for check in checks]

    def _sheet(self, place: Place, bt: Real, tp: Real) -> Sheet:
        sheet = place.sheet(
            "Rsb = 1.4*2*max(bt - clip, 0.01*bt)*tp*Fys",
            "As = 2*bt*tp + strip*tw^2",
            "r = sqrt(tp*(2*bt + tw)^3/12/As)",
            "lambda_c = (0.75*D/(pi*r))^2*Fys/E",
            bt=bt,
            tp=tp,
            clip=CLIP,
            Fys=self.Fys,
            strip=self.strip,
            tw=self.tw,
            D=self.D,
            E=E,
        )
        curve = "0.658^lambda_c" if sheet.known("lambda_c") <= 2.25 else "0.877/lambda_c"
        return sheet + Sheet((f"Pr = 0.95*{curve}*Fys*As",))
