import pickle

import pytest

from pipeline.errors import InputError
from tests.pipeline.plain import example, read
from tests.pipeline.truss.trusses import H_20, PLAIN, hanger, study_of


def two_bar(changes):
    return example("truss-two-bar", changes)


def member(name, start, end, **others):
    return {"id": name, "from": start, "to": end, "section": "square"} | others


def square(**keys):
    return {"sections.square": {"shape": "square-box", "grades": ["SS41"]} | keys}


def refusal(study, folder):
    with pytest.raises(InputError) as caught:
        read(study, folder)
    return str(caught.value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"members": [member("1", "A", "Q")]}, 'node "Q" of member "1" is unknown'),
        ({"members": [member("1", "A", "A")]}, 'member "1" has zero length'),
        ({"members": [member("1", "A", "C")] * 2}, 'member "1" is given twice'),
        ({"members": [member("1", "A", "C", section="round")]}, 'section "round" of member "1"'),
        ({"supports": [{"node": "Q", "fix": ["x"]}]}, 'supports[1].node: node "Q" is unknown'),
        ({"supports": [{"node": "A", "fix": ["z"]}]}, '"z" is not known'),
        ({"permanent_loads": [{"node": "Q"}]}, 'node "Q" is unknown'),
        ({"load_cases": [{"name": "a", "loads": [{"node": "Q"}]}]}, 'node "Q" is unknown'),
        ({"load_cases": [{"name": "a", "loads": []}] * 2}, 'load case "a" is given twice'),
        ({"load_cases": []}, "load_cases: there are 0"),
        (
            {"displacement_limits": [{"node": "A", "direction": "x", "limit": 1}]},
            'node "A" is held in x',
        ),
        (
            {"displacement_limits": [{"node": "C", "direction": "x", "limit": 0}]},
            "limit: 0 is zero",
        ),
        ({"units": "N-mm"}, 'write units = "kgf-cm"'),
        ({"options": {}}, "options.area_step: missing"),
        ({"E": -1}, "E: -1 is negative"),
        ({"sweep.width": [30]}, "no section is a box or an h"),
        ({"sections.square": H_20, "sweep.width": [0.3]}, "no section of 0.3 cm"),
        (square(width=40), 'width: a "square-box" section has no such key'),
        (square(shape="box"), "sections.square.width: missing"),
        (square(shape="h", depth=1.5), "no section of 1.5 cm"),
        (square(**H_20, radius_fit={"a": 0, "b": -1, "c": 90, "cap": 9}), "falls as the area"),
        (square(grades=["S355"]), '"S355" is not known'),
        (square(prices=[1, 2]), "prices: there are 2. Give 1"),
        ({"sections.square": {"shape": "plain"}}, "allowable_tension: missing"),
        (
            {
                "sections.other": PLAIN,
                "members": [
                    member("1", "A", "C"),
                    member("2", "B", "C", group="1", section="other"),
                ],
            },
            'group "1" has two sections',
        ),
    ],
)
def test_bad_input_is_refused_by_key(changes, words, tmp_path):
    assert words in refusal(two_bar(changes), tmp_path)


def test_a_panel_without_a_diagonal_sways(tmp_path):
    points = {"A": (0, 0), "B": (400, 0), "C": (400, 300), "D": (0, 300)}
    said = refusal(study_of(points, "BC CD DA", {"A": "xy", "B": "xy"}, [{}]), tmp_path)
    assert (
        'mechanism: with no member stretched, it can move at node "C" in x, node "D" in x.' in said
    )


def test_bars_in_line_but_for_rounding_are_a_mechanism(tmp_path):
    points = {"A": (0, 0), "B": (333.333, 166.667), "C": (1000, 500)}
    said = refusal(study_of(points, "AB BC", {"A": "xy", "C": "xy"}, [{}]), tmp_path)
    assert 'node "B" in x and y (at -63° to x)' in said


def test_a_node_without_members_is_named(tmp_path):
    study = hanger(100, 1)
    study["nodes"].append({"id": "Z", "x": 5, "y": 5})
    assert 'mechanism: no member meets node "Z". Join' in refusal(study, tmp_path)


def test_an_h_too_shallow_even_for_a_tie_is_refused(tmp_path):
    said = refusal(hanger(1801, 1, section=H_20), tmp_path)
    assert 'member "AB" can\'t reach the slenderness limit of 200 at any area' in said
    assert "at most 9 cm" in said


def test_loads_and_supports_on_one_node_add_up_and_the_study_pickles(tmp_path):
    study = hanger(100, 3, permanent_loads=[{"node": "B", "fy": -1}, {"node": "B", "fy": -2}])
    study["supports"] = [{"node": node, "fix": axis} for node, axis in ("Ax", "Ay", "Bx")]
    checked = pickle.loads(pickle.dumps(read(study, tmp_path)[1]))
    assert checked.loads[1].tolist() == [[0], [-6]]
    assert checked.fixed.tolist() == [[True, True], [True, False]]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (square(**H_20, radius_fit={"a": 0, "b": 1, "c": -49, "cap": 18}), "half the depth"),
        ({"E": 2e5}, "that of steel"),
        ({"members": [member("1", "A", "C"), member("2", "B", "C", group="1")]}, 'member "1"'),
    ],
)
def test_what_may_not_be_meant_gets_a_warning(changes, words, tmp_path):
    (warning,) = read(two_bar(changes), tmp_path)[1].warnings
    assert words in warning
