"""The B live load and the fatigue load, placed on influence surfaces."""

import numpy as np

from checks.arrays import Array, Real
from checks.bridge import Bridge
from checks.jshb.lane_load import MAIN_LANE, PATCH_LENGTH, LaneLoad
from checks.jshb.surface import Cells
from checks.loads import Envelope, Influence, Placement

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
    cells, quantity = Cells(bridge, influence), influence.quantity
    spans = cells.span_length
    dynamic = np.ones_like(spans) if quantity == "deflection" else 1 + np.asarray(impact(spans))
    p1 = P1_SHEAR if quantity in ("shear", "reaction", "stress_web_shear") else P1_MOMENT
    lane_load = LaneLoad(cells, bridge.deck.roadway, p1 * dynamic, p2(spans) * dynamic)
    t_wheel = WHEEL * t_load_factor(spans) * dynamic * (spans < _SHORT_SPAN)

    found = {}
    for name in ("max",) if quantity == "deflection" else _SIGNS:
        sign = _SIGNS[name]
        tried = [lane_load.envelope(sign)]
        if t_wheel.any():
            for centres in _axles_abreast(bridge):
                tried.append(_axles(cells, centres, t_wheel, sign, "B live load, T load"))
        found[f"ll_{name}"] = _worst(tried, sign)
    if quantity in ("moment", "shear"):
        f_wheel = WHEEL * (1 + impact(spans) / 2)
        first = min(_FATIGUE_LANE - bridge.deck.roadway, 0) / 2
        for lane, case in enumerate(fatigue_cases(bridge)):
            centre = np.array([first + lane * _FATIGUE_LANE])
            for name, sign in _SIGNS.items():
                label = f"F load in lane {lane + 1}"
                found[f"{case}_{name}"] = _axles(cells, centre, np.asarray(f_wheel), sign, label)
    return found


def _axles_abreast(bridge: Bridge) -> tuple[Array, Array]:
    """The centres of as many axles as fit, from each kerb. A wheel's patch touches the kerb."""
    nearest = (WHEEL_GAUGE + 500 - bridge.deck.roadway) / 2
    centres = np.arange(nearest, abs(nearest) + 1, _AXLE_WIDTH)
    return centres, -centres


def _axles(cells: Cells, centres: Array, wheel: Array, sign: int, label: str) -> Envelope:
    """Those of the axles abreast that do harm, at their worst station. `wheel` is by cell."""
    wheels = centres + np.array([[-0.5], [0.5]]) * WHEEL_GAUGE
    each = sign * (cells.along(wheels[0]) + cells.along(wheels[1])) * wheel[:, None, None]
    totals = np.maximum(each, 0).sum(axis=-1).reshape(2 * len(wheel), -1)
    best = totals.argmax(axis=0)

    def placement(response: int) -> Placement:
        end, cell = divmod(int(best[response]), len(wheel))
        x, lines = cells.just_inside(end, cell), wheels[:, each[end, cell, response] > 0]
        return Placement(label, tuple((x, float(y), float(wheel[cell])) for y in lines.T.ravel()))

    return Envelope(sign * totals.max(axis=0), placement)


def _worst(tried: list[Envelope], sign: int) -> Envelope:
    values = sign * np.array([each.values for each in tried])
    best = values.argmax(axis=0)
    return Envelope(sign * values.max(axis=0), lambda point: tried[best[point]].placement(point))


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
