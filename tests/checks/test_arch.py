import numpy as np
import pytest

from checks.arch.placing import Loads, peaks, tributary, worst_loads
from checks.arch.sections import BOX, PIPE


def section(shape, *sizes):
    return shape.section(np.array(sizes, float)[:, None])


def test_a_pipe_is_one_circle_less_another():
    pipe = section(PIPE, 10, 1)
    assert pipe.area.value == pytest.approx(np.pi * (25 - 16))
    assert pipe.inertia.value == pytest.approx(np.pi * (625 - 256) / 4)
    assert pipe.modulus.value == pytest.approx(np.pi * (625 - 256) / 20)
    assert pipe.plates["wall slenderness"].value == pytest.approx(10)


def test_a_box_is_the_sum_of_its_plates():
    box = section(BOX, 30, 20, 2, 1)
    inertia = 2 * (30 * 2**3 / 12 + 60 * 9**2) + 2 * 16**3 / 12
    lateral = 2 * 2 * 30**3 / 12 + 2 * (16 / 12 + 16 * 14.5**2)
    assert box.area.value == pytest.approx(2 * 60 + 2 * 16)
    assert box.modulus.value == pytest.approx(inertia / 10)
    assert box.proportions["lateral stiffness"].value == pytest.approx(inertia / lateral)
    assert [plate.value[0] for plate in box.plates.values()] == pytest.approx([14, 16])


def test_walls_that_overlap_are_solid_and_break_their_rule():
    pipe, box = section(PIPE, 10, 20), section(BOX, 10, 6, 4, 1)
    assert (pipe.area.value, box.area.value) == pytest.approx((25 * np.pi, 60))
    assert pipe.proportions["wall fit"].value == pytest.approx(4)
    assert box.proportions["flange fit"].value == pytest.approx(8 / 6)


def test_part_of_a_panel_is_shared_by_the_lever_rule():
    assert tributary(np.array([0.0, 4, 6]), 2, 6) == pytest.approx([0.5, 2.5, 1])


@pytest.mark.parametrize("seed", range(6))
def test_the_peaks_are_those_of_a_fine_sum(seed):
    random = np.random.default_rng(seed)
    x, line = np.cumsum(random.uniform(0.2, 2, 9)), np.pad(random.normal(size=7), 1)
    line[3 : 3 + seed % 3] = 0  # a node on the axis, or a whole panel
    loads, fine = Loads(3.0, 5.0, 7.0), np.union1d(x, np.linspace(x[0], x[-1], 20001))
    for peak, signed in zip(peaks(line, x, loads), (line, -line), strict=True):
        at = np.interp(fine, x, signed)
        summed = np.trapezoid(3 * at + 5 * np.maximum(at, 0), fine) + 7 * at.max()
        assert peak == pytest.approx(summed, abs=1e-5)
        assert worst_loads(signed, x, loads) @ signed == pytest.approx(summed, abs=1e-5)
