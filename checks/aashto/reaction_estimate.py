"""A safe estimate of the factored reactions, to size bearing stiffeners before any analysis."""

from functools import lru_cache

import numpy as np

from checks.aashto.member import Member
from checks.arrays import Array
from checks.bridge import STEEL_UNIT_WEIGHT, Bridge

# For the stiffness that piers draw from a prismatic beam, and for stiffeners and cross beams.
MARGIN = 1.25
_TRUCK, _LANE, _IMPACT = 325e3, 9.3, 1.33
_PRESENCE = (1.2, 1.0, 0.85, 0.65)
_LOADED_WIDTH = 3000.0


@lru_cache(maxsize=32)
def _influence(spans: tuple[float, ...]) -> tuple[Array, Array]:
    """By support: the downward area and the peak of a prismatic beam's influence line."""
    supports = np.concatenate([[0.0], np.cumsum(spans)]) / sum(spans)
    x = np.linspace(0.0, 1.0, 801)

    def deflection(at: Array, force: Array) -> Array:
        """Of the beam on its end supports alone, to a scale."""
        a, b = np.minimum(at[:, None], force), 1 - np.maximum(at[:, None], force)
        return np.asarray(a * b * (1 - a * a - b * b))

    piers = supports[1:-1]
    inner = np.linalg.solve(deflection(piers, piers), deflection(piers, x))
    lines = np.vstack([1 - x - (1 - piers) @ inner, inner, x - piers @ inner])
    return np.maximum(lines, 0.0).mean(axis=1) * sum(spans), lines.max(axis=1)


def _lanes_on_girder(bridge: Bridge) -> float:
    """By the lever rule, with the loads packed side by side against one kerb."""
    roadway = bridge.deck.roadway
    count = max(int(roadway // _LOADED_WIDTH), 1)
    centres = np.maximum(roadway - _LOADED_WIDTH, 0.0) / 2 - _LOADED_WIDTH * np.arange(count)
    shares = np.cumsum(np.maximum(0.5 + centres / bridge.girder_spacing, 0.0))
    return float((shares * np.take(_PRESENCE, np.arange(count), mode="clip")).max())


def estimated_reactions(member: Member) -> Array:
    """By support. Strength I, II and IV are all covered."""
    bridge, deck, loads = member.bridge, member.deck, member.bridge.loads
    area, peak = _influence(bridge.spans)
    concrete = member.deck_area + deck.haunch * member.top.width
    own = (STEEL_UNIT_WEIGHT * member.steel.area + deck.unit_weight * concrete).max(
        -1, keepdims=True
    )
    dc = (own + loads.barrier + loads.extra_dc1) * area
    dw = loads.surfacing * deck.roadway / 2 * area
    trucks = np.array([1, *[2] * (len(bridge.spans) - 1), 1])
    lanes = _lanes_on_girder(bridge)
    traffic = lanes * (_LANE * area + _IMPACT * _TRUCK * trucks * peak)
    live = 1.75 * traffic
    if loads.permit:
        share = 1.2 * (0.5 + deck.roadway / 2 / bridge.girder_spacing)
        permit = _IMPACT * sum(loads.permit.axles) * share * peak
        live = np.maximum(live, loads.permit.load_factor * (permit + traffic))
    factored = np.maximum(1.25 * dc + live, 1.5 * dc) + 1.5 * dw
    return np.asarray(MARGIN * loads.load_modifier * factored)
