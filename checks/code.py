"""The one interface behind which every design code stands."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Protocol

from checks.bridge import Bridge
from checks.check import Check, Notice
from checks.girder import Effects, Girder, Stiffeners, Studs
from checks.loads import Envelope, Influence, Quantity, StaticCase


class Code(Protocol):
    @property
    def title(self) -> str: ...

    @property
    def cracked_fraction(self) -> float:
        """What the code assumes of the deck beside a pier, for stiffness."""

    @property
    def traffic_quantities(self) -> tuple[Quantity, ...]:
        """The quantities whose influence surfaces `traffic` is given, one at a time."""

    @property
    def not_checked(self) -> tuple[str, ...]: ...

    def scope(self, bridge: Bridge, yields: Mapping[str, float]) -> Sequence[Notice]:
        """What the code does not cover of a bridge and its grades, known before any analysis."""

    def static_cases(self, bridge: Bridge) -> Sequence[StaticCase]:
        """`dead_cases`, and whatever else the checks read."""

    def traffic(self, bridge: Bridge, influence: Influence) -> Mapping[str, Envelope]:
        """Envelopes by case. A name ends in "_max" or "_min", and shear always has both.

        Every code gives "ll_max" and "ll_min" of moment, shear and reaction, "fatigue_max" and
        "fatigue_min" of moment, and "ll_max" of deflection.
        """

    def stiffeners(self, girder: Girder) -> Stiffeners:
        """Sized from the plates and the loads alone, because the shell model holds them."""

    def studs(self, girder: Girder, effects: Effects) -> Studs: ...

    def checks(self, girder: Girder, effects: Effects, *, details: bool = True) -> Sequence[Check]:
        """Every clause. Which ones, and their order, depend on the bridge and layout alone.

        Without `details` the `sized` checks are left out, which saves a search their cost.
        """

    def notices(self, girder: Girder, effects: Effects) -> Sequence[Notice]:
        """What must be said of one analysed girder, such as that it needs plan bracing."""


# Each module holds its code as CODE.
CODES = {
    "aashto-2024": "checks.aashto.edition_2024",
    "aashto-1998": "checks.aashto1998.edition",
    "jshb-2017": "checks.jshb.edition_2017",
    "jshb-1996": "checks.jshb.edition_1996",
    "jshb-1996-shell": "checks.jshb.edition_1996_shell",
}


def design_code(name: str) -> Code:
    code: Code = import_module(CODES[name]).CODE
    return code
