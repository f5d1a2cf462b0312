from dataclasses import replace

import pytest

from checks.bridge import Loads, PermitVehicle, Rules
from checks.code import design_code
from tests.checks.beam import beam_effects
from tests.checks.jshb.girders import DECK, TWO_SPANS, girder, resized, uniform

PLAIN = replace(TWO_SPANS, deck=replace(DECK, reinforcement_ratio=0.02))


def alarms(bridge=PLAIN, fy=355.0, code="jshb-2017"):
    return [n for n in design_code(code).scope(bridge, {"A": fy}) if n.level != "note"]


def with_deck(**changes):
    return replace(PLAIN, deck=replace(PLAIN.deck, **changes))


@pytest.mark.parametrize("fy", [235, 245, 355, 365, 450, 460])
@pytest.mark.parametrize("code", ["jshb-2017", "jshb-1996"])
def test_a_bridge_inside_the_code_raises_no_alarm(code, fy):
    assert alarms(fy=fy, code=code) == []


@pytest.mark.parametrize(
    ("code", "fy", "level"),
    [
        *[("jshb-2017", 200, "warning"), ("jshb-2017", 150, "refusal")],
        *[("jshb-2017", 345, "warning"), ("jshb-2017", 550, "warning")],
        *[("jshb-2017", 700, "refusal"), ("jshb-1996", 500, "warning")],
    ],
)
def test_steels_outside_the_tables(code, fy, level):
    (notice,) = alarms(fy=fy, code=code)
    assert notice.level == level and "Grade A" in notice.text and notice.clause


@pytest.mark.parametrize(
    ("bridge", "level", "words"),
    [
        (TWO_SPANS, "warning", "2%"),
        (with_deck(cracked_fraction=0.0), "warning", "takes 0.15"),
        (with_deck(modular_ratio=8.0), "warning", "takes 7"),
        (with_deck(strength=24.0), "warning", "27 MPa"),
        (with_deck(strength=12.0), "refusal", "27 MPa"),
        (with_deck(roadway=2000.0), "refusal", "narrower"),
        (replace(PLAIN, spans=(210e3,)), "warning", "200 m"),
        (replace(PLAIN, spans=(300e3,)), "refusal", "200 m"),
        (replace(PLAIN, loads=Loads(permit=PermitVehicle((1e5,), ()))), "warning", "permit"),
        (replace(PLAIN, rules=Rules(fatigue=False)), "warning", "switched off"),
        (replace(PLAIN, rules=Rules(erection_wind="size")), "warning", "wind"),
        (replace(PLAIN, rules=Rules(deflection_limit=300.0)), "warning", "looser"),
        (replace(PLAIN, rules=Rules(stud_diameter=25.0)), "warning", "19 and 22"),
        (replace(PLAIN, rules=Rules(stiffener_category="C'")), "warning", "class E is used"),
        (replace(PLAIN, rules=Rules(splice_category="B")), "warning", "AASHTO"),
    ],
)
def test_each_departure_is_named(bridge, level, words):
    (notice,) = alarms(bridge)
    assert notice.level == level and words in notice.text and notice.clause


def test_the_shell_edition_always_warns():
    (notice,) = alarms(with_deck(cracked_fraction=0.0), code="jshb-1996-shell")
    assert "may not be buildable" in notice.text


@pytest.mark.parametrize(
    ("name", "one", "words"),
    [
        ("jshb-2017", girder(), []),
        ("jshb-2017", resized(girder(), bottom_thickness=1.5), ["108 mm"]),
        ("jshb-1996", uniform([30e3, 60e3]), ["off support 1"]),
        ("jshb-1996-shell", girder(longitudinal=2), ["a second is not counted"]),
    ],
)
def test_notices_of_an_analysed_girder(name, one, words):
    code = design_code(name)
    notices = code.notices(one, beam_effects(one, code))
    assert all(word in notice.text for word, notice in zip(words, notices, strict=True))
