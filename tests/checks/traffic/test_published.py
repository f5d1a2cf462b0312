"""HL-93 against worked examples: one lane on one beam, in kip and ft or in kN and m.

The published figures were read in public test suites that quote them, not in the publications.
"""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from checks.aashto.traffic import HL93, LiveLoad, hl93
from checks.traffic import AdverseArea, Vehicle, resample
from checks.traffic.trains import Lines
from tests.checks.beam import Beam, lever_rule
from tests.checks.traffic.plain import bridge_of

NHI = "FHWA NHI-04-041, steel girder design example (2003), Table 3-10"
CALTRANS = "Caltrans Bridge Design Practice, chapter 6.2 (2022), Table 6.2.7-2"
COMPUTED = "computed by another program from the same rules; not published"

US = LiveLoad(
    truck=Vehicle("design truck", (8, 32, 32), (14, 14), 6, (1, 30)),
    tandem=Vehicle("design tandem", (25, 25), (4,), 6),
    headway=50,
    lane_load=0.64,
    loaded_width=10,
    lane_width=12,
    two_lane_roadway=20,
    wheel_clearance=2,
)
SI = HL93
QUANTITIES = {
    "M": "moment",
    "V_left": "shear",
    "V_right": "shear",
    "R": "reaction",
    "w": "deflection",
}


@dataclass
class Case:
    source: str
    rtol: float
    expected: dict
    spans: list
    load: LiveLoad
    effect: str
    sense: str
    x: object
    stiffness: list | None = None
    factor: float = 1.0


CASES = {
    "nhi-hl93-sagging": Case(
        NHI,
        0.01,
        {"total": 1908},
        spans=[120, 120],
        load=US,
        effect="M",
        sense="max",
        x=48,
        stiffness=[[84, 66340], [96, 84194], [144, 130196], [156, 84194], [240, 66340]],
        factor=0.696,
    ),
    "caltrans-hl93-sagging": Case(
        CALTRANS,
        0.005,
        {"total": [2713, 3455, 3168]},
        spans=[110, 165, 125],
        load=US,
        effect="M",
        sense="max",
        x=[44, 192.5, 350],
    ),
    "caltrans-hl93-hogging": Case(
        CALTRANS,
        0.005,
        {"total": [-3563]},
        spans=[110, 165, 125],
        load=US,
        effect="M",
        sense="min",
        x=[275],
    ),
    "calc-60-60-sagging": Case(
        COMPUTED,
        0.0005,
        {"truck": 3667.4, "tandem": 2665.14, "lane": 3180.6, "total": 8058.25},
        spans=[60, 60],
        load=SI,
        effect="M",
        sense="max",
        x=24,
    ),
    "calc-60-60-hogging": Case(
        COMPUTED,
        0.0005,
        {
            "truck": -1857.63,
            "tandem": -1269.6,
            "two_trucks": -3714.74,
            "lane": -4185.0,
            "single": -6655.65,
            "total": -8213.04,
        },
        spans=[60, 60],
        load=SI,
        effect="M",
        sense="min",
        x=60,
    ),
    "calc-60-60-envelope-max": Case(
        COMPUTED,
        0.001,
        {
            "total": [
                3415.72,
                5864.63,
                7384.87,
                8058.25,
                7925.18,
                7052.73,
                5462.62,
                3253.18,
                1119.51,
            ]
        },
        spans=[60, 60],
        load=SI,
        effect="M",
        sense="max",
        x=[6, 12, 18, 24, 30, 36, 42, 48, 54],
    ),
    "calc-60-60-envelope-min": Case(
        COMPUTED,
        0.001,
        {
            "total": [
                -456.315,
                -912.63,
                -1368.94,
                -1825.26,
                -2281.57,
                -2737.89,
                -3194.2,
                -4459.56,
                -5540.13,
                -8213.04,
            ]
        },
        spans=[60, 60],
        load=SI,
        effect="M",
        sense="min",
        x=[6, 12, 18, 24, 30, 36, 42, 48, 54, 60],
    ),
    "calc-60-60-shear-end": Case(
        COMPUTED,
        0.001,
        {"truck": 305.779, "lane": 244.125, "total": 650.811},
        spans=[60, 60],
        load=SI,
        effect="V_right",
        sense="max",
        x=0,
    ),
    "calc-60-60-shear-pier": Case(
        COMPUTED,
        0.001,
        {"truck": -316.237, "lane": -348.75, "total": -769.345},
        spans=[60, 60],
        load=SI,
        effect="V_left",
        sense="min",
        x=60,
    ),
    "calc-60-60-reaction": Case(
        COMPUTED,
        0.001,
        {"single": 1128.32, "double": 1361.5, "total": 1361.5},
        spans=[60, 60],
        load=SI,
        effect="R",
        sense="max",
        x=60,
    ),
    "calc-60-60-fatigue-max": Case(
        COMPUTED,
        0.001,
        {"fatigue_im": 3887.13},
        spans=[60, 60],
        load=SI,
        effect="M",
        sense="max",
        x=24,
    ),
    "calc-60-60-fatigue-min": Case(
        COMPUTED,
        0.001,
        {"fatigue_im": [-835.761, -2089.4]},
        spans=[60, 60],
        load=SI,
        effect="M",
        sense="min",
        x=[24, 60],
    ),
    "calc-60-60-deflection": Case(
        COMPUTED,
        0.001,
        {"truck": 0.0173129, "lane": 0.0183094, "deflection_load": 0.0240659},
        spans=[60, 60],
        load=SI,
        effect="w",
        sense="max",
        x=30,
        stiffness=[[120, 60000000.0]],
    ),
    "calc-12-12-variable-axle": Case(
        COMPUTED,
        0.001,
        {"truck": -358.348, "tandem": -251.182, "lane": -167.397, "total": -644.0},
        spans=[12, 12],
        load=SI,
        effect="M",
        sense="min",
        x=12,
    ),
}


def one_lane(case):
    """Every output that a case may name. HL-93 is held in N and mm, so its cases are scaled."""
    k = 1000.0 if case.load is SI else 1.0
    quantity, load = QUANTITIES[case.effect], replace(case.load, presence=(1.0,))
    spans, at = k * np.array(case.spans), k * np.atleast_1d(case.x)
    stiffness = case.stiffness and [(k * end, k**3 * rigidity) for end, rigidity in case.stiffness]
    beam = Beam(spans, stiffness, at, step=min(spans) / 200)
    lines = beam.lines(quantity, at, -1 if case.effect == "V_left" else 1)
    lines = lines[np.isin(beam.supports, at)] if quantity == "reaction" else lines
    influence = lever_rule(quantity, at, beam.x, lines, np.inf, 2 * load.lane_width)
    found = hl93(bridge_of(spans, load.lane_width), influence, load)

    sign = 1 if case.sense == "max" else -1
    surfaces = resample(influence) if sign > 0 else -resample(influence)
    along = Lines(surfaces.x, surfaces.values[..., 0])
    parts = {
        name: sign * along.worst(getattr(load, name)).effect
        for name in ("truck", "tandem", "two_trucks")
    }
    area = AdverseArea.of(surfaces, np.array([-1.0, 1.0]))
    parts["lane"] = sign * area.harm("", np.zeros(1), 1.0, load.lane_load).values[0]
    parts["single"] = 1.33 * sign * np.maximum(sign * parts["truck"], sign * parts["tandem"])
    parts["single"] += parts["lane"]
    parts["double"] = 0.9 * (1.33 * parts["two_trucks"] + parts["lane"])
    parts["total"] = parts["deflection_load"] = found[f"ll_{case.sense}"].values
    if quantity == "moment":
        parts["fatigue_im"] = found[f"fatigue_{case.sense}"].values
    # The girder took half of the lane.
    scale = 2 * case.factor / (k**2 if quantity == "moment" else k)
    return {name: scale * values for name, values in parts.items()}


@pytest.mark.parametrize("name", CASES)
def test_one_lane(name):
    case = CASES[name]
    found = one_lane(case)
    for output, expected in case.expected.items():
        assert found[output] == pytest.approx(np.atleast_1d(expected), rel=case.rtol), case.source


def test_caltrans_dead_load():
    """Caltrans Bridge Design Practice, chapter 6.2 (2022), Table 6.2.7-1."""
    x = [110, 192.5, 275, 350]
    moments = Beam([110, 165, 125], points=x).effect("moment", 2.0, x)
    assert moments == pytest.approx([-3959, 2615, -4422, 1981], rel=0.003)


def lanes_on_a_girder(load, spacing, roadway, span):
    """Its moment over that of one whole lane, and the wheel lines' offsets from the girder."""
    beam, at = Beam([span]), [span / 2]

    def envelope(spacing, roadway, load):
        influence = lever_rule("moment", at, beam.x, beam.moment(at), spacing, 2 * roadway)
        return hl93(bridge_of([span], roadway), influence, load)["ll_max"]

    whole = 2 * envelope(np.inf, load.lane_width, replace(load, presence=(1.0,))).values[0]
    found = envelope(spacing, roadway, load)
    offsets = sorted({round(y + spacing / 2, 6) for _, y, _ in found.placement(0).wheels})
    return found.values[0] / whole, offsets


def test_de1_lever_rule():
    """NSBA Steel Bridge Design Handbook, Design Example 1: the kerb is 2 ft outside the girder."""
    lanes, offsets = lanes_on_a_girder(US, 12, 16, 140)
    assert offsets == pytest.approx([0, 6])
    assert lanes == pytest.approx(0.9, rel=0.001)
    without_m, _ = lanes_on_a_girder(replace(US, presence=(1.0,)), 12, 16, 140)
    assert without_m == pytest.approx(0.75, rel=0.001)


def test_calc_twin_lever_rule():
    """By statics: girders 6.5 m apart, and two lanes against one kerb of a 10.5 m roadway."""
    lanes, offsets = lanes_on_a_girder(SI, 6500, 10_500, 60e3)
    assert offsets == pytest.approx([-1400, 400, 2200, 4000])
    assert lanes == pytest.approx(1.6, rel=0.0001)
