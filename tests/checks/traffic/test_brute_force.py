"""The fast placing against the plain one, and the properties that a search relies on."""

from dataclasses import replace

import numpy as np
import pytest

from checks.aashto.traffic import HL93, hl93
from checks.bridge import PermitVehicle
from checks.traffic import harm
from checks.traffic.trains import Lines, Vehicle
from tests.checks.beam import Beam, lever_rule
from tests.checks.traffic.plain import Plain, bridge_of, effect_of, mirrored, shell_like

PERMIT = PermitVehicle((60e3, 180e3, 180e3, 150e3, 150e3), (3600.0, 1400.0, 9000.0, 1400.0), 2200.0)
SENSES = {"max": 1, "min": -1}
# Spans, roadway, sections, and which of those lie between points of contraflexure.
BRIDGES = {
    "two long spans": ((60e3, 60e3), 10_400, (0, 24e3, 55e3, 60e3), (55e3, 60e3)),
    "short spans, two narrow lanes": ((12e3, 10e3, 14e3), 6400, (5e3, 12e3, 30e3), (12e3,)),
    "one span, one lane": ((10e3,), 4800, (0, 3300, 10e3), ()),
    "narrower than a lane": ((20e3, 30e3), 3200, (8e3, 20e3), (20e3,)),
    "narrower than the lane load": ((20e3,), 2800, (8e3,), ()),
    "three lanes that fill it": ((30e3, 24e3), 10_800, (12e3, 30e3), (30e3,)),
    "eight lanes": ((25e3, 25e3), 30_000, (10e3, 25e3), (25e3,)),
}


def shared(influence):
    return replace(influence, values=(influence.values + influence.values[..., ::-1]) / 2)


@pytest.mark.parametrize("quantity", ["moment", "shear", "reaction"])
@pytest.mark.parametrize("name", BRIDGES)
def test_agrees_with_brute_force(name, quantity):
    spans, roadway, at, hogging = BRIDGES[name]
    bridge = bridge_of(spans, roadway, PERMIT)
    influence = shell_like(bridge, quantity, at)
    found = hl93(bridge, influence)
    for response, x in enumerate(influence.at):
        for sense, sign in SENSES.items():
            plain = Plain(bridge, influence, response, sign)
            two_trucks = {
                "moment": sense == "min" and x in hogging,
                "reaction": 0 < x < bridge.length,
            }.get(quantity)
            expected = {"ll": plain.live(two_trucks), "permit": plain.permit(PERMIT, two_trucks)}
            if quantity != "reaction":
                expected["fatigue"] = plain.fatigue()
            for case, value in expected.items():
                noise = 1e-6 * np.abs(found[f"{case}_max"].values).max()
                got = sign * found[f"{case}_{sense}"].values[response]
                assert got == pytest.approx(value, rel=1e-3, abs=noise), (case, sense, x)


@pytest.mark.parametrize("name", BRIDGES)
def test_deflection_agrees_with_brute_force(name):
    spans, roadway, *_ = BRIDGES[name]
    bridge = bridge_of(spans, roadway)
    influence = shell_like(bridge, "deflection", [0.4 * spans[0]])
    found = hl93(bridge, influence)
    assert list(found) == ["ll_max"]
    expected = Plain(bridge, shared(influence), 0, 1).deflection()
    assert found["ll_max"].values == pytest.approx([expected], rel=1e-3)
    placed = effect_of(found["ll_max"].placement(0), shared(influence), 0)
    assert placed == pytest.approx(expected, rel=1e-3)


def test_lanes_leave_the_kerb_for_a_ridge_in_the_roadway():
    bridge = bridge_of((30e3,), 13_000)
    influence = shell_like(bridge, "moment", [12e3])
    ridge = np.exp(-np.abs(influence.y + 1200) / 2500)
    influence = replace(influence, values=influence.values[..., 6:7] * ridge)
    found = hl93(bridge, influence)["ll_max"]
    assert found.values == pytest.approx([Plain(bridge, influence, 0, 1).live()], rel=1e-3)
    assert max(abs(y) for _, y, _ in found.placement(0).wheels) < 5000


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("vehicle", [HL93.truck, HL93.two_trucks], ids=lambda v: v.name)
def test_the_search_along_a_ragged_line_is_exact(vehicle, seed):
    rng = np.random.default_rng(seed)
    x = np.concatenate([[0], np.cumsum(100.0 * rng.integers(3, 30, 60))])
    values = rng.normal(size=(len(x), 30)) * np.exp(-np.abs(x - 40e3) / 8e3)[:, None]
    values[[0, -1]] = 0
    stand = Lines(x, values).worst(vehicle)
    bridge = bridge_of((x[-1],))
    for column, line in enumerate(values.T):
        plain = Plain(bridge, lever_rule("moment", [0], x, 2 * line[None], np.inf, 9e3), 0, 1)
        expected = plain.truck(0) if vehicle is HL93.truck else plain.two_trucks(0)
        assert stand.effect[column] == pytest.approx(expected, rel=1e-6)
        under = np.maximum(np.interp(stand.x[column], x, line), 0)
        assert under @ vehicle.axles == pytest.approx(expected, rel=1e-6)


def test_a_vehicle_of_one_axle():
    stand = Lines(np.arange(4.0), np.array([[0, 1, 3, 0.0]]).T).worst(Vehicle("axle", (2,), (), 1))
    assert (stand.effect.item(), stand.x.item()) == (6, 2)


@pytest.mark.parametrize("quantity", ["moment", "shear", "reaction"])
@pytest.mark.parametrize("roadway", [2800, 6543, 10_500, 15_321])
def test_a_placement_gives_its_value_back_and_stays_on_the_roadway(roadway, quantity):
    bridge = bridge_of((31_234, 42_345), roadway, PERMIT)
    influence = shell_like(bridge, quantity, [0, 12_345, 27_000, 31_234], snap=1e-3)
    for case, envelope in hl93(bridge, influence).items():
        for response, value in enumerate(envelope.values):
            placement = envelope.placement(response)
            assert effect_of(placement, influence, response) == pytest.approx(
                value, rel=1e-4, abs=1e-9 * np.abs(envelope.values).max()
            ), (case, response)
            across = [wheel[1] for wheel in placement.wheels]
            across += [y for patch in placement.patches for y in patch[2:4]]
            assert np.abs(across).max(initial=0) <= roadway / 2 + 1e-6


def test_a_placement_is_named():
    bridge = bridge_of((60e3, 60e3))
    found = hl93(bridge, shell_like(bridge, "moment", [0, 24e3, 60e3]))
    assert found["ll_max"].placement(1).label == "design truck and lane load, 2 lanes"
    assert found["ll_min"].placement(-1).label == "two design trucks and lane load, 2 lanes"
    assert found["fatigue_max"].placement(1).label == "fatigue truck"
    assert found["ll_max"].placement(0).label == "no traffic"
    assert "permit_max" not in found


@pytest.mark.parametrize("quantity", ["moment", "shear", "reaction", "deflection"])
def test_the_same_from_either_end(quantity):
    bridge = bridge_of((31_234, 42_345, 18_000), 11_111, PERMIT)
    at = [*np.linspace(0, bridge.length, 17), 31_234]
    influence = shell_like(bridge, quantity, at, snap=1e-3)
    there = hl93(bridge, influence)
    back = hl93(replace(bridge, spans=bridge.spans[::-1]), mirrored(influence))
    for case, envelope in there.items():
        twin = back[case].values
        if quantity == "shear":
            twin = -back[case[:-3] + {"max": "min", "min": "max"}[case[-3:]]].values
        assert envelope.values == pytest.approx(twin, abs=1e-10 * np.abs(twin).max())


def test_chunks_change_nothing(monkeypatch):
    bridge = bridge_of((30e3,) * 6)
    influence = shell_like(bridge, "shear", np.linspace(0, bridge.length, 25))
    monkeypatch.setattr(harm, "_LEAST_CHUNK", 25)
    whole = hl93(bridge, influence)
    monkeypatch.setattr(harm, "_LEAST_CHUNK", 2)
    monkeypatch.setattr(harm, "_CHUNK_NODES", 1)
    for case, envelope in hl93(bridge, influence).items():
        assert envelope.values == pytest.approx(whole[case].values, rel=1e-7)


def test_hogging_does_not_jump_as_contraflexure_passes_a_section():
    bridge, at = bridge_of((60e3, 60e3)), [44e3]
    moments, labels = [], []
    for pier_stiffness in np.geomspace(0.6, 2.0, 60):
        beam = Beam(bridge.spans, [(48e3, 1), (72e3, pier_stiffness), (120e3, 1)], at)
        influence = lever_rule("moment", at, beam.x, beam.moment(at), 6240, 11_400)
        envelope = hl93(bridge, influence)["ll_min"]
        moments.append(envelope.values[0])
        labels.append(envelope.placement(0).label)
    assert "two" not in labels[0] and "two" in labels[-1]
    # Switching the second truck on at once would add a quarter.
    assert np.abs(np.diff(moments) / moments[1:]).max() < 0.03


@pytest.mark.parametrize(
    ("roadway", "lanes", "width"),
    [(3000, 1, 3000), (5999, 1, 3600), (6000, 2, 3000), (7000, 2, 3500), (10_799, 2, 3600)],
)
def test_design_lanes(roadway, lanes, width):
    assert HL93.lanes(roadway) == (lanes, width)
