import pytest

from checks.steel_table import TABLE
from checks.steels import fixed_yield, named_steel


@pytest.mark.parametrize(
    ("name", "thicknesses", "yields"),
    [
        # JIS G 3106, with the Asahi Viaduct's 14 mm web and its 47 mm flange of SM520C-H.
        ("SM490Y", [14, 40, 40.1, 75, 76, 100], [355, 355, 335, 335, 325, 325]),
        ("SM520C-H", [47, 100], [355, 355]),
        ("SM400", [9, 41], [235, 215]),
        ("SM490", [9, 41], [315, 295]),
        ("SM570", [40, 75, 100], [450, 430, 420]),
        ("SBHS500", [9, 100], [500, 500]),
        # ASTM A709: 100 ksi to 2.5 in and 90 ksi beyond; A709M rounds them.
        ("HPS 100W", [2.5 * 25.4, 64], [689.476, 620.528]),
        ("HPS 690W", [65, 66], [690, 620]),
        ("A709 Grade 50", [4 * 25.4], [344.738]),
        # EN 10025-2 Table 7, and parts 3 and 4.
        ("S355", [16, 17, 63, 80, 100, 150], [355, 345, 335, 325, 315, 295]),
        ("S275", [16, 40, 63, 80, 100], [275, 265, 255, 245, 235]),
        ("S420N", [40, 80, 100], [400, 370, 360]),
        ("S420ML", [40, 80, 100], [400, 380, 370]),
        ("S460", [16, 40, 63, 80, 100], [460, 440, 430, 410, 400]),
    ],
)
def test_yield_by_thickness(name, thicknesses, yields):
    steel = named_steel(name)
    assert steel.yield_strength(thicknesses) == pytest.approx(yields, rel=1e-6)
    assert steel.greatest_thickness >= max(thicknesses)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("sm490yb", "SM490Y"),
        ("SM490B", "SM490"),
        (" SM 490 Y ", "SM490Y"),
        ("ＳＭ５２０Ｃ－Ｈ", "SM520-H"),
        ("ＳＭ５２０ＣーＨ", "SM520-H"),
        ("JIS G 3106 SM570TMC", "SM570"),
        ("SMA490BW", "SMA490W"),
        ("SBHS500W", "SBHS500W"),
        ("S355J2+N", "S355"),
        ("S355J2+M", "S355"),
        ("EN 10025-4 S355ML", "S355M"),
        ("S355J2W", "S355W"),
        ("S460QL1", "S460Q"),
        ("A709 Grade 50W", "A709 50W"),
        ("ASTM A709/A709M Gr. 345W", "A709M 345W"),
        ("A709-50F2", "A709 50"),
        ("M270 Grade 36", "A709 36"),
        ("HPS 70W", "A709 HPS 70W"),
    ],
)
def test_ways_of_writing_a_name(written, name):
    assert named_steel(written).name == name


@pytest.mark.parametrize("entry", TABLE, ids=lambda entry: entry.name)
def test_every_steel_answers_to_its_own_name_and_weakens_with_thickness(entry):
    steel = named_steel(entry.name)
    thicknesses, yields = zip(*steel.steps, strict=True)
    assert steel.name == entry.name
    assert list(thicknesses) == sorted(set(thicknesses))
    assert list(yields) == sorted(yields, reverse=True)


@pytest.mark.parametrize(
    ("wrong", "hint"),
    [
        ("SM409Y", "SM490Y"),
        ("S356", "S355"),
        ("HPS 75W", "HPS 70W"),
        ("", "SM490Y"),
        ("鋼", "S355"),
    ],
)
def test_an_unknown_name_gets_near_ones(wrong, hint):
    with pytest.raises(ValueError, match=hint):
        named_steel(wrong)


def test_figures_from_memory_are_marked():
    assert named_steel("SM490Y").confirmed
    assert not named_steel("SMA400W").confirmed


def test_a_fixed_yield_holds_at_any_thickness():
    assert list(fixed_yield(345).yield_strength([6, 300])) == [345, 345]
