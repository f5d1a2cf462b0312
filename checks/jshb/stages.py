"""The dead loads by stage, and the order in which the slab may be poured."""

from itertools import accumulate, pairwise

import numpy as np

from checks.arrays import Array
from checks.bridge import Bridge
from checks.girder import Effects
from checks.loads import (
    EdgeLine,
    GirderLine,
    Load,
    Quantity,
    RoadwayPressure,
    StaticCase,
    SteelWeight,
    WetDeck,
    dead_cases,
)

FORMS = 1.0e-3
_FORCES: tuple[Quantity, ...] = ("moment", "shear", "reaction")


def forms_per_girder(bridge: Bridge) -> float:
    return (FORMS if bridge.loads.forms is None else bridge.loads.forms) * bridge.deck.width / 2


def static_cases(bridge: Bridge) -> tuple[StaticCase, ...]:
    loads, forms = bridge.loads, forms_per_girder(bridge)
    cases = [
        *dead_cases(loads.barrier, loads.surfacing),
        StaticCase("steel", "steel", (SteelWeight(),), _FORCES),
        StaticCase("forms", "steel", (GirderLine(forms),), _FORCES),
    ]
    if bridge.deck.composite:
        # The code puts these on the short-term section, and adds creep as an action of its own.
        later = (EdgeLine(loads.barrier), RoadwayPressure(loads.surfacing), GirderLine(-forms))
        cases.append(StaticCase("later_dead", "short-term", later, _FORCES))
    crew = loads.construction_live * bridge.deck.width / 2
    for number, stretches in enumerate(_pours(bridge), 1):
        wet: list[Load] = [WetDeck(*stretch) for stretch in stretches]
        wet += [GirderLine(crew, *stretch) for stretch in stretches]
        cases.append(StaticCase(f"pour_{number}", "steel", tuple(wet), _FORCES))
    return tuple(cases)


def dead_effects(bridge: Bridge, effects: Effects, quantity: str, forms: bool) -> dict[str, Array]:
    """Before and after the slab hardens. `forms` load the one stage and come off the other."""
    before = effects[f"{quantity}.dc1"]
    if forms and bridge.deck.composite:
        before = before + effects[f"{quantity}.forms"]
        return {"before": before, "after": effects[f"{quantity}.later_dead"]}
    return {"before": before, "after": effects[f"{quantity}.dc2"] + effects[f"{quantity}.dw"]}


def erection_range(bridge: Bridge, effects: Effects, quantity: str) -> tuple[Array, Array]:
    """The least and the greatest effect on the bare steel. No pour counts as hardened."""
    pours = [effects[f"{quantity}.pour_{n + 1}"] for n in range(len(_pours(bridge)))]
    if bridge.loads.pours:
        patterns = list(accumulate(pours))
    else:
        patterns = [
            *pours,
            *(np.sum(pours[first::2], axis=0) for first in (0, 1)),
            np.sum(pours, 0),
        ]
    wet = np.stack(np.broadcast_arrays(0.0, *patterns))
    standing = effects[f"{quantity}.steel"] + effects[f"{quantity}.forms"]
    return standing + wet.min(axis=0), standing + wet.max(axis=0)


def _pours(bridge: Bridge) -> tuple[tuple[tuple[float, float], ...], ...]:
    spans = pairwise(accumulate(bridge.spans, initial=0.0))
    return bridge.loads.pours or tuple((span,) for span in spans)
