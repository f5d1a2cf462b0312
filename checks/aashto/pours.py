"""The loads on the bare steel (3.4.2.1): the stages of the pour, and the wind.

Every stage is carried by the bare steel, with no credit for earlier pours that have hardened.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np

from checks.aashto.member import SAGGING, Member
from checks.aashto.sheet import Place, Sheet
from checks.arrays import Array
from checks.bridge import Bridge
from checks.loads import GirderLine, Quantity, StaticCase, SteelWeight, WetDeck, Wind

FORMS = 0.72e-3
UNIT_WIND = 1e-3
# A stretch shorter than this is the rounding of a unit conversion.
SLIVER = 5.0
# The greatest fixed-end moment of a propped span under a unit point load, over the span.
_FIXED_END = 0.1925

Stretches = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class PourFactors:
    name: str
    dead: float
    construction: float


POUR_FACTORS = (
    PourFactors("1.25 DC + 1.5 CL", 1.25, 1.5),
    PourFactors("1.4 (DC + CL)", 1.4, 1.4),
)


def left_unpoured(bridge: Bridge) -> Stretches:
    """What the given pours do not cover."""
    gaps, reached = [], 0.0
    stretches = sorted(stretch for pour in bridge.loads.pours for stretch in pour)
    for start, end in [*stretches, (bridge.length, bridge.length)]:
        if start > reached + SLIVER:
            gaps.append((reached, start))
        reached = max(reached, end)
    return tuple(gaps)


def pours(bridge: Bridge) -> tuple[Stretches, ...]:
    """The given pours and then whatever they leave, or else each span."""
    if not bridge.loads.pours:
        return tuple((span,) for span in pairwise(accumulate(bridge.spans, initial=0.0)))
    rest = left_unpoured(bridge)
    return (*bridge.loads.pours, rest) if rest else bridge.loads.pours


def erection_cases(bridge: Bridge) -> list[StaticCase]:
    loads, share = bridge.loads, bridge.deck.width / 2
    forms = share * (FORMS if loads.forms is None else loads.forms)
    crew = share * loads.construction_live + loads.bracket_line
    forces: tuple[Quantity, ...] = ("moment", "shear", "reaction")
    cases = [
        StaticCase("steel", "steel", (SteelWeight(),), forces),
        StaticCase(
            "wind",
            "steel",
            (Wind(UNIT_WIND),),
            ("lateral_top", "lateral_bottom"),
            advisory=bridge.rules.erection_wind == "brace",
        ),
    ]
    for number, pour in enumerate(pours(bridge), 1):
        concrete = [WetDeck(*stretch) for stretch in pour]
        formwork = [GirderLine(forms, *stretch) for stretch in pour]
        workers = tuple(GirderLine(crew, *stretch) for stretch in pour)
        cases.append(StaticCase(f"pour{number}", "steel", (*concrete, *formwork), forces))
        cases.append(StaticCase(f"crew{number}", "steel", workers, forces))
    return cases


@dataclass(frozen=True, eq=False)
class Stages:
    """Each row is one stage under one set of factors; each column is one static case."""

    names: tuple[str, ...]
    factors: tuple[PourFactors, ...]
    cases: tuple[str, ...]
    dead: Array  # 1 where the case acts
    construction: Array
    factored: Array


@lru_cache(maxsize=32)
def stages(bridge: Bridge) -> Stages:
    count = len(pours(bridge))
    rows = [(*stage, factors) for stage in _patterns(bridge, count) for factors in POUR_FACTORS]
    numbers = range(1, count + 1)
    dead = np.array([[1, *(n in cast for n in numbers), *[0] * count] for _, cast, _, _ in rows])
    crew = np.array([[0, *[0] * count, *(n in wet for n in numbers)] for _, _, wet, _ in rows])
    factors = tuple(row[-1] for row in rows)
    factored = dead * [[f.dead] for f in factors] + crew * [[f.construction] for f in factors]
    return Stages(
        tuple(f"{name}, {f.name}" for name, _, _, f in rows),
        factors,
        ("steel", *(f"pour{n}" for n in numbers), *(f"crew{n}" for n in numbers)),
        dead.astype(float),
        crew.astype(float),
        bridge.loads.load_modifier * factored,
    )


def _patterns(bridge: Bridge, count: int) -> list[tuple[str, range, range]]:
    """The name of each stage, the pours in place, and those that are being worked on."""
    patterns = [("steel alone", range(0), range(0))]
    if bridge.loads.pours:
        steps = range(1, count + 1)
        return patterns + [(f"pour {n}", range(1, n + 1), range(n, n + 1)) for n in steps]
    named = {range(n, n + 1): f"wet deck on span {n}" for n in range(1, count + 1)}
    named.setdefault(range(1, count + 1), "wet deck on every span")
    named.setdefault(range(1, count + 1, 2), "wet deck on the odd spans")
    if count > 1:
        named.setdefault(range(2, count + 1, 2), "wet deck on the even spans")
    return patterns + [(name, spans, spans) for spans, name in named.items()]


class Poured:
    """One quantity under every stage of the pour."""

    def __init__(self, member: Member, quantity: str) -> None:
        self.member, self.quantity = member, quantity
        self.stages = stages(member.bridge)
        effects = [member.effects[f"{quantity}.{case}"] for case in self.stages.cases]
        self._effects = np.array(np.broadcast_arrays(*effects))
        flat = self.stages.factored @ self._effects.reshape(len(effects), -1)
        self.by_stage: Array = flat.reshape(-1, *self._effects.shape[1:])
        loads = member.bridge.loads
        self._machine_factor = loads.load_modifier * max(f.construction for f in POUR_FACTORS)

    def envelope(self, sense: int) -> Array:
        """Positive in that sense, with the finishing machine where it does most harm."""
        worst = self.by_stage.max(axis=0) if sense > 0 else -self.by_stage.min(axis=0)
        return np.asarray(worst + self._machine_factor * self._machine(sense))

    def _machine(self, sense: int) -> Array | float:
        """Upper bounds, which spare the analysis a moving load that adds about 1%."""
        m, force = self.member, self.member.bridge.loads.finishing_machine
        if self.quantity != "moment":
            return force if self.quantity == "shear" else 0.0
        if sense == SAGGING:
            along = m.layout.x - m.layout.supports[m.layout.span]
            return force * along * (1 - along / m.stations.span_length)
        spans = m.bridge.spans
        return force * _FIXED_END * max(spans) if len(spans) > 1 else 0.0

    def sheet(self, place: Place, sense: int) -> Sheet:
        """Ends in Mu or Vu."""
        q = "M" if self.quantity == "moment" else "V"
        row = int(np.argmax(sense * self.by_stage[:, place.index]))
        effects, factors = sense * self._effects[:, place.index], self.stages.factors[row]
        eta = self.member.bridge.loads.load_modifier
        return place.sheet(
            f"{q}u = gD*{q}dc + gC*{q}cl + gF*{q}fm",
            gD=eta * factors.dead,
            gC=eta * factors.construction,
            gF=self._machine_factor,
            **{
                f"{q}dc": self.stages.dead[row] @ effects,
                f"{q}cl": self.stages.construction[row] @ effects,
                f"{q}fm": self._machine(sense),
            },
        ).under(f"Construction: {self.stages.names[row]}")
