"""Clauses that no published case reaches, against the code's tables and hand arithmetic."""

from dataclasses import replace

import numpy as np
import pytest

from checks.bridge import Loads, Rules
from checks.jshb import buckling, fatigue, limits_1996, limits_2017, stages
from checks.jshb.basis import Flange
from checks.jshb.figures import constant
from checks.jshb.grades import design_yield
from checks.jshb.service import deflection_limit
from checks.jshb.studs import stud_limit
from tests.checks.jshb.girders import TWO_SPANS


@pytest.mark.parametrize(
    ("fy", "thickness", "counted"),
    [
        *[(245, 12, 235), (325, 12, 315), (365, 12, 355), (460, 12, 450)],
        *[(325, 90, 325), (335, 50, 335), (345, 20, 345), (400, 9, 400), (550, 20, 500)],
    ],
)
def test_thin_plates_get_no_credit_for_their_higher_yield(fy, thickness, counted):
    assert design_yield(fy, thickness, 500) == counted


def test_allowable_stresses_by_grade_and_thickness():
    fy = np.array([235, 215, 315, 295, 355, 335, 325, 450, 430, 420])
    tension = [140, 125, 185, 175, 210, 195, 190, 255, 245, 240]
    assert limits_1996.tension(fy).value == pytest.approx(tension)
    assert limits_1996.shear(fy).value == pytest.approx(
        [80, 75, 105, 100, 120, 115, 110, 145, 140, 135]
    )


def test_no_steel_between_the_grades_is_allowed_more_than_its_share():
    fy = np.linspace(180, 450, 200)
    assert np.all(limits_1996.tension(fy).value <= fy * 140 / 235)
    assert np.all(limits_2017.shear(fy).value < 0.765 * 1.01 * fy / np.sqrt(3))
    assert limits_2017.tension(500.0).value == pytest.approx(0.9 * 0.95 * 0.85 * 500)


def test_buckling_under_allowable_stresses():
    flange = Flange(500.0, 20.0, 355.0)
    assert limits_1996.outstand(flange, 20.0).value == pytest.approx(23_000 / 12**2)
    assert limits_1996.lateral(flange, 15e3, 5000.0).value == pytest.approx(210 - 4.6 * 6.5)
    # Aw/Ac = 12 makes K = 3.
    assert limits_1996.lateral(flange, 120e3, 5000.0).value == pytest.approx(210 - 4.6 * 11.5)
    columns = [limits_1996.column(constant(r), 235.0).value for r in (10, 50, 100)]
    assert columns == pytest.approx([140, 140 - 0.82 * 32, 1.2e6 / 16_700])


@pytest.mark.parametrize(("reduced", "rho"), [(0.1, 1), (0.6, 0.782), (1.5, 1 / 3.023)])
def test_column_curve(reduced, rho):
    slenderness = constant(reduced * np.pi * np.sqrt(200_000 / 355))
    assert limits_2017.column(slenderness, 355.0).value == pytest.approx(0.765 * 355 * rho)


@pytest.mark.parametrize("limits", [limits_1996, limits_2017])
def test_lateral_buckling_keeps_falling_and_stays_positive(limits):
    limit = limits.lateral(Flange(300.0, 20.0, 355.0), 50e3, np.linspace(2e3, 40e3, 400)).value
    assert np.all(np.diff(limit) < 0) and limit[-1] > 0
    assert np.diff(limit).min() > -0.02 * limit[0]


def test_web_thickness_tables():
    rows = np.arange(3)
    assert buckling.web_table(limits_2017.BASIS, 355.0, rows) == pytest.approx([124, 208, 293])
    assert buckling.web_table(limits_1996.BASIS, 450.0, rows) == pytest.approx([110, 188, 262])
    assert buckling.web_table(limits_1996.BASIS, 215.0, rows) == pytest.approx([152, 256, 310])
    relieved = [buckling.web_limit(100, constant(210), constant(s)).value for s in (250, 175, -5)]
    assert relieved == pytest.approx([100, 100 * np.sqrt(1.2), 120])


@pytest.mark.parametrize(
    ("stiffeners", "spacing", "c0", "c1", "c2"),
    [
        (0, 3000, 345, 77, 58),
        (0, 1000, 345, 58, 77),
        (1, 1000, 900, 90, 77),
        (2, 2000, 3000, 187, 58),
    ],
)
def test_panel_buckling(stiffeners, spacing, c0, c1, c2):
    constants = buckling.panel_constants(limits_1996.BASIS, stiffeners)
    found = buckling.panel_buckling(constants, spacing, 2000, 10, constant(150), constant(60))
    expected = 2**4 * ((150 / c0) ** 2 + (60 / (c1 + c2 * (2000 / spacing) ** 2)) ** 2)
    assert found.value**2 == pytest.approx(expected)


def test_a_long_panel_passes_only_in_a_stocky_web():
    assert buckling.panel_aspect(2500, 1140, 20, 355.0).value == pytest.approx(1)
    assert buckling.panel_aspect(2500, 1140, 19, 355.0).value > 1
    assert buckling.panel_aspect(1710, 1140, 9, 355.0).value == pytest.approx(1)


def test_deflection_limits():
    spans = np.array([8e3, 20e3, 40e3, 51e3])
    assert deflection_limit(spans).value == pytest.approx([4, 20, 80, 102])


def test_stud_limits():
    assert stud_limit(limits_2017.BASIS, 22, 150, 36).value == pytest.approx(12.2 * 484 * 6)
    assert stud_limit(limits_1996.BASIS, 22, 100, 36).value == pytest.approx(1.72 * 2200 * 6)


@pytest.mark.parametrize(
    ("most", "least", "c_r"), [(80, 20, 1), (30, -30, 1), (10, -50, 1.3 * 6 / 6.6), (-5, -65, 1.3)]
)
def test_mean_stress_factor(most, least, c_r):
    assert fatigue.over_mean_factor(constant(most - least), most).value == pytest.approx(60 / c_r)


def test_fatigue_factors_and_cutoff():
    assert fatigue.load_factor(np.array([10e3, 60e3]), 1000) == pytest.approx([2.5, 3])
    assert fatigue.load_factor(np.array([40e3, 60e3]), 3000) == pytest.approx([3, 3.3])
    assert fatigue.range_limit(fatigue.CLASSES["E"], constant(1e9)).value == 62
    assert fatigue.with_thickness_factor(constant(80), np.array([20, 400])).value == pytest.approx(
        [80, 40]
    )


@pytest.mark.parametrize(("asked", "used"), [(None, "E"), ("G", "G"), ("C'", "E"), ("C", "E")])
def test_a_stiffener_keeps_to_the_classes_that_it_can_have(asked, used):
    assert fatigue.joint_class(Rules(stiffener_category=asked), "stiffener").name == used


def test_pours_by_pattern_and_in_the_order_given():
    effects = {"moment.steel": np.array([1.0]), "moment.forms": np.array([0.5])}
    effects |= {f"moment.pour_{n}": np.array([m]) for n, m in enumerate((10.0, -4.0, 2.0), 1)}
    bridge = replace(TWO_SPANS, spans=(40e3,) * 3)
    assert np.ravel(stages.erection_range(bridge, effects, "moment")) == pytest.approx([-2.5, 13.5])
    bridge = replace(bridge, loads=Loads(pours=(((0, 30e3),), ((50e3, 70e3),), ((90e3, 120e3),))))
    assert np.ravel(stages.erection_range(bridge, effects, "moment")) == pytest.approx([1.5, 11.5])
