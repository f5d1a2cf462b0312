"""What the code says of input outside its range, and of work that a design assumes."""

from dataclasses import replace

import pytest

from checks.aashto.edition_2024 import CODE
from checks.bridge import Rules
from tests.checks.aashto.girders import DECK, GIRDERS, LOADS, analysed, by_name, two_spans, webs


def said(notices):
    return {(notice.level, notice.clause) for notice in notices if notice.level != "note"}


@pytest.mark.parametrize(
    ("change", "strength", "expected"),
    [
        ({}, 248.2, set()),
        ({}, 235, {("warning", "6.4.1")}),
        ({}, 960, {("refusal", "6.4.1")}),
        ({"deck": replace(DECK, cracked_fraction=0.15)}, 355, {("warning", "6.10.1.5")}),
        ({"rules": Rules(fatigue=False)}, 355, {("warning", "6.6.1")}),
        ({"rules": Rules(stud_category="c′")}, 355, set()),
        ({"rules": Rules(stud_category="Z")}, 355, {("refusal", "6.6.1.2.3")}),
        ({"loads": replace(LOADS, pours=(((0, 50e3),),))}, 355, {("warning", "6.10.3.4")}),
        (
            {"loads": replace(LOADS, pours=(((0, 9e4),), ((0, 1e4),)))},
            355,
            {("refusal", "6.10.3.4")},
        ),
    ],
)
def test_scope(change, strength, expected):
    assert said(CODE.scope(replace(GIRDERS["main"].bridge, **change), {"A": strength})) == expected


def test_a_weak_frame_calls_for_bracing_or_fails_the_plates():
    girder, effects = analysed("main")
    bracing = ("warning", "4.6.2.7.3")
    assert bracing not in said(CODE.notices(girder, effects))
    weak = {**effects, "lateral_top.wind": 200 * effects["lateral_top.wind"]}
    assert bracing in said(CODE.notices(girder, weak))
    name = "wind on bare steel: lateral bending of top flange"
    assert by_name(girder, weak)[name].ratio.max() < 1
    sized = replace(girder, bridge=replace(girder.bridge, rules=Rules(erection_wind="size")))
    assert by_name(sized, weak)[name].ratio.max() > 1
    assert bracing not in said(CODE.notices(sized, weak))


def test_tie_downs_turn_uplift_from_a_failure_into_a_notice():
    girder, effects = analysed("stocky, unequal")
    assert [c.ratio.max() > 1 for c in CODE.checks(girder, effects) if "uplift" in c.name] == [True]
    tied = replace(girder, bridge=replace(girder.bridge, rules=Rules(tie_downs=True)))
    assert not [name for name in by_name(tied, effects) if "uplift" in name]
    assert ("warning", "3.4.1") in said(CODE.notices(tied, effects))


def test_a_weak_web_and_a_second_stiffener_are_pointed_out():
    notices = CODE.notices(two_spans(webs(12, 235), stiffened=2), analysed("main")[1])
    assert {("warning", "6.10.1.3"), ("warning", "6.10.1.9.2")} <= said(notices)


def test_without_fatigue_or_composite_action_their_checks_are_left_out():
    girder, effects = analysed("not composite")
    checks = by_name(girder, effects)
    assert not [c for c in checks.values() if c.limit_state == "fatigue" or "stud" in c.name]
    assert checks["Service II, sagging: top flange"].capacity[0] == pytest.approx(0.8 * 355)
    assert not CODE.studs(girder, effects).per_row.any()
