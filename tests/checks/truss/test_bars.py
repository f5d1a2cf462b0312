import numpy as np
import pytest
from scipy.optimize import brentq

from checks.truss.bars import Bars
from checks.truss.grades import GRADES
from checks.truss.shapes import Profile, RadiusFit

FIT_40 = RadiusFit(4.37e-4, 0.918, -48.9, 18.2)  # Sugimoto's, for SS41
PROFILES = [
    Profile(shape, GRADES[grade], size)
    for grade in ("SS41", "SS50", "SM50", "SM53", "SM58")
    for shape, size in (("square-box", 0), ("box", 20), ("box", 60), ("h", 25), ("h", 70))
]


def bars_of(profile, count, length=1.0):
    return Bars([profile] * count, np.full(count, length))


def radii(profile, areas):
    return 1 / bars_of(profile, len(areas)).slenderness(np.array(areas, float))


@pytest.mark.parametrize(
    ("grade", "width", "areas", "line", "square"),
    [
        ("SS41", 40, (100, 130, 140, 160), (0.266, -21.5), (2.677, -158.7)),
        ("SM50", 60, (225, 255, 280, 420), (0.289, -61.9), (2.577, -487.1)),
    ],
)
def test_a_box_has_the_papers_coefficients(grade, width, areas, line, square):
    found = radii(Profile("box", GRADES[grade], width), areas)
    assert np.polyfit(areas[:2], found[:2], 1) == pytest.approx(line, rel=3e-3)
    assert np.polyfit(areas[2:], found[2:] ** 2, 1) == pytest.approx(square, rel=1e-3)


def test_an_hs_plates_give_nearly_the_papers_fit():
    areas, plates = np.linspace(75, 400, 30), Profile("h", GRADES["SS41"], 40)
    fitted = Profile("h", GRADES["SS41"], 40, fit=FIT_40)
    assert radii(plates, areas) == pytest.approx(radii(fitted, areas), rel=0.025)


@pytest.mark.parametrize("profile", PROFILES)
def test_plates_are_legal_make_up_the_area_and_are_as_stiff_as_assumed(profile):
    bars, steel = bars_of(profile, 200), profile.steel
    areas = bars.least_area * np.geomspace(1, 12, 200)
    width, depth, flange, web = bars.plates(areas)
    clear, webs = depth - 2 * flange, 1 if profile.shape == "h" else 2
    assert 2 * width * flange + webs * clear * web == pytest.approx(areas)
    assert min(flange.min(), web.min()) >= 0.8 - 1e-9
    assert (clear / web).max() <= steel.plate + 1e-9
    limit = 2 * steel.outstand if webs == 1 else steel.plate
    assert ((width - webs * web) / flange).max() <= limit + 1e-9
    upright = (width * depth**3 - (width - webs * web) * clear**3) / 12
    sideways = (2 * flange * width**3 + clear * web**3) / 12 if webs == 1 else upright
    # The paper's straight line lies a little above the true radius of a nearly flat box.
    allowed = np.where((webs == 2) & (clear < 3 * flange), 1.015, 1 + 1e-9)
    assert (radii(profile, areas) <= np.sqrt(sideways / areas) * allowed).all()


def test_the_column_curve_by_hand():
    found = GRADES["SM50"].allowable(np.array([10.0, 50, 100]))
    assert found == pytest.approx([1900, 1900 - 13 * 35, 1.2e7 / 15000])


@pytest.mark.parametrize("steel", set(GRADES.values()))
def test_the_ramp_joins_the_curves_branches_on_the_safe_side(steel):
    slenderness = steel.long + np.linspace(-0.2, 0.2, 4001)
    ramped = steel.allowable(slenderness, 0.05)
    assert (ramped <= steel.allowable(slenderness)).all()
    assert (
        np.abs(np.diff(ramped)).max() < 0.02 < np.abs(np.diff(steel.allowable(slenderness))).max()
    )


@pytest.mark.parametrize("profile", [*PROFILES[::2], Profile("h", GRADES["SS41"], 40, 90, FIT_40)])
def test_a_struts_area_is_the_least_that_carries_it_from_any_guess(profile):
    random = np.random.default_rng(0)
    bars = Bars([profile] * 3000, random.uniform(100, 1300, 3000))
    forces = 10 ** random.uniform(3, 7, 3000)
    areas = bars.area_to_carry(forces, 10 ** random.uniform(0, 5, 3000))
    assert (bars.capacity(areas) >= forces * (1 - 1e-12)).all()
    assert (bars.slenderness(areas) <= 120).all()
    less = areas * (1 - 1e-9)
    fails = (bars.capacity(less) < forces) | (bars.slenderness(less) > 120)
    assert (fails | (less < bars.least_area)).all()


@pytest.mark.parametrize(("length", "force"), [(400, 188.1 * 400), (1000, 2904 * 100)])
def test_sm50_starts_to_pay_at_the_papers_force(length, force):
    grades = [Profile("square-box", GRADES[grade]) for grade in ("SM41", "SM50")]
    bars = Bars(grades, np.full(2, float(length)))

    def saving(force):
        return bars.area_to_carry(np.full(2, force), bars.strut_area) @ [1, -1.17]

    assert brentq(saving, force / 2, force * 2) == pytest.approx(force, rel=5e-3)


def test_a_fit_that_bends_over_is_held_at_its_peak():
    profile = Profile("h", GRADES["SS41"], 40, fit=RadiusFit(-1e-3, 1, -25, 18))
    assert radii(profile, [500, 5000]) == pytest.approx([15, 15])
    assert bars_of(profile, 1, 3000).least_slenderness == pytest.approx([200])
