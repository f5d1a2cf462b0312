"""The B live load and the fatigue load, placed on influence surfaces."""

from dataclasses import replace

import numpy as np

from checks import traffic
from checks.arrays import Array, Real
from checks.bridge import Bridge
from checks.jshb.lane_load import MAIN_LANE, PATCH_LENGTH, LaneLoad, patch_starts
from checks.loads import Envelope, Influence, Placement
from checks.traffic import Harm, Surfaces, worst_of
from checks.traffic.surfaces import interpolation

P1_MOMENT, P1_SHEAR = 10e-3, 12e-3
WHEEL = 100e3
WHEEL_GAUGE = 1750.0
_AXLE_WIDTH = 2750.0
_SHORT_SPAN = 15_000.0  # below this the T load is tried too
_FATIGUE_LANE = 3250.0
_SIGNS = {"max": 1, "min": -1}


def impact(span: Real) -> Real:
    return 20 / (50 + span / 1000)


def p2(span: Real) -> Array:
    return np.asarray(np.clip(4.3 - 0.01 * span / 1000, 3.0, 3.5) * 1e-3)


def t_load_factor(span: Real) -> Array:
    """Under the B live load, for the vehicles ahead and behind."""
    return np.asarray(np.clip(span / 32_000 + 7 / 8, 1.0, 1.5))


def fatigue_cases(bridge: Bridge) -> list[str]:
    """One for each lane, from the girder's own kerb."""
    lanes = int(bridge.deck.roadway / _FATIGUE_LANE + 1e-6)
    return ["fatigue", *(f"fatigue_lane_{lane}" for lane in range(2, lanes + 1))]


def envelopes(bridge: Bridge, influence: Influence) -> dict[str, Envelope]:
    influence, quantity = _with_every_break(bridge, influence), influence.quantity
    p1 = P1_SHEAR if quantity in ("shear", "reaction", "stress_web_shear") else P1_MOMENT
    starts = patch_starts(influence.x)

    def dynamic(span: Array) -> Array:
        return np.asarray(1 + impact(span) * (quantity != "deflection"))

    def cases(surfaces: Surfaces) -> dict[str, Harm]:
        at_nodes = _span_at(bridge, surfaces.x)
        in_cells = _span_at(bridge, (surfaces.x[1:] + surfaces.x[:-1]) / 2)
        pressures = p1 * dynamic(in_cells), p2(in_cells) * dynamic(in_cells)
        lane_load = LaneLoad(surfaces, bridge.deck.roadway, *pressures, starts)
        t_wheel = WHEEL * t_load_factor(at_nodes) * dynamic(at_nodes) * (at_nodes < _SHORT_SPAN)
        f_wheel = WHEEL * (1 + np.asarray(impact(at_nodes)) / 2)
        rows = _axles_abreast(bridge) if t_wheel.any() else ()
        lanes = fatigue_cases(bridge) if quantity in ("moment", "shear") else ()
        first_lane = min(_FATIGUE_LANE - bridge.deck.roadway, 0) / 2

        found = {}
        for name in ("max",) if quantity == "deflection" else _SIGNS:
            sign = _SIGNS[name]
            t_loads = (_axles(surfaces, row, t_wheel, sign, "B live load, T load") for row in rows)
            found[f"ll_{name}"] = worst_of([lane_load.harm(sign).anywhere(), *t_loads])
            for lane, case in enumerate(lanes):
                centre, label = first_lane + lane * _FATIGUE_LANE, f"F load in lane {lane + 1}"
                found[f"{case}_{name}"] = _axles(surfaces, np.array([centre]), f_wheel, sign, label)
        return found

    return traffic.envelopes(influence, cases)


def _with_every_break(bridge: Bridge, influence: Influence) -> Influence:
    """With a node at each support and response, so that all responses are cut into like cells."""
    wanted = np.append(influence.at, np.cumsum(bridge.spans))
    missing = wanted[np.abs(wanted[:, None] - influence.x).min(axis=1) > 1e-3]
    if not missing.size:
        return influence
    x = np.union1d(influence.x, missing)
    return replace(
        influence, x=x, values=interpolation(influence.x, x).toarray() @ influence.values
    )


def _span_at(bridge: Bridge, x: Array) -> Array:
    return np.array(bridge.spans)[np.searchsorted(np.cumsum(bridge.spans[:-1]), x)]


def _axles_abreast(bridge: Bridge) -> tuple[Array, Array]:
    """The centres of as many axles as fit, from each kerb. A wheel's patch touches the kerb."""
    nearest = (WHEEL_GAUGE + 500 - bridge.deck.roadway) / 2
    centres = np.arange(nearest, abs(nearest) + 1, _AXLE_WIDTH)
    return centres, -centres


def _axles(surfaces: Surfaces, centres: Array, wheel: Array, sign: int, label: str) -> Harm:
    """Those of the axles abreast that do harm, at their worst node. `wheel` is by node."""
    wheels = centres[:, None] + np.array([-0.5, 0.5]) * WHEEL_GAUGE
    weights = surfaces.across(wheels.ravel()).reshape(len(centres), 2, -1).sum(axis=1)
    each = np.maximum(surfaces.lines(sign * weights), 0)
    totals = wheel[:, None] * each.sum(axis=-1)

    def placement(_: int, response: int) -> Placement:
        node = totals[:, response].argmax()
        x, force = float(surfaces.x[node]), float(wheel[node])
        lines = wheels[each[node, response] > 0].ravel()
        return Placement(label, tuple((x, float(y), force) for y in lines))

    return Harm(totals.max(axis=0, keepdims=True), placement)


def bounding_loads(bridge: Bridge) -> tuple[float, float]:
    """A line load and a point load on one girder that exceed the live load, by the lever rule."""
    spacing, roadway, shortest = bridge.girder_spacing, bridge.deck.roadway, min(bridge.spans)
    near = (roadway + spacing) / 2  # from the far girder to the near kerb
    beyond_main = max(near - min(MAIN_LANE, roadway), 0)
    beyond_all = max(near - roadway, 0)
    width = (near**2 - beyond_main**2 / 2 - beyond_all**2 / 2) / (2 * spacing)
    point = P1_SHEAR * PATCH_LENGTH * width
    if shortest < _SHORT_SPAN:
        shares = np.maximum(0.5 - _axles_abreast(bridge)[0] / spacing, 0).sum()
        point = max(point, float(2 * WHEEL * t_load_factor(_SHORT_SPAN) * shares))
    dynamic = 1 + float(impact(shortest))
    return dynamic * float(p2(shortest)) * width, dynamic * point
