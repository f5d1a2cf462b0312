"""Refusals, mechanisms, searches that stop short, and the files that a grillage study writes."""

import csv
import re
from math import cos, sin

import pytest

from pipeline.errors import InputError
from pipeline.search.limit import cutting_plane, polygon
from tests.pipeline.grillage.studies import FIXED, PINNED, assert_safe, beam, irregular, listed
from tests.pipeline.plain import example, read, run

BENT, DECK, POLYGON = "grillage-bent", "grillage-deck", "grillage-polygon"
A, B, C = example(BENT)["nodes"]
FIRST, SECOND = example(BENT)["members"]


def notices(result, level):
    return " ".join(notice["text"] for notice in result["notices"] if notice["level"] == level)


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    "name, changes, message",
    [
        (BENT, {"members": [FIRST, SECOND | {"to": "Z"}]}, 'node "Z" of member "2" is unknown'),
        (BENT, {"members": [FIRST, SECOND | {"section": "bean"}]}, 'Did you mean "beam"'),
        (BENT, {"members": [FIRST, SECOND | {"id": "1"}]}, 'member "1" is given twice'),
        (BENT, {"nodes": [A, B, B | {"id": "C"}]}, 'member "2" has zero length'),
        (BENT, {"nodes": [A, B, C, A]}, 'node "A" is given twice'),
        (BENT, {"supports": [{"node": "Z", "fix": ["w"]}]}, 'supports[1].node: node "Z"'),
        (BENT, {"supports": [{"node": "A", "fix": ["x"]}]}, "Use one of: w, rx, ry"),
        (BENT, {"loads": [{"node": "Z", "p": 1}]}, 'loads[1].node: node "Z"'),
        (BENT, {"loads": [{"node": "A", "p": 1}]}, "no load on any node that can deflect"),
        (BENT, {"loads": [{"node": "C", "p": p} for p in (0.1, 0.2, -0.3)]}, "no load on any"),
        (BENT, {"sections.beam.plastic_moment": 0}, "plastic_moment: 0 is zero"),
        (BENT, {"sections.beam.plastic_torque": -1}, "plastic_torque: -1 is negative"),
        (BENT, {"sections.beam ": {"plastic_moment": 1, "plastic_torque": 1}}, "two names differ"),
        (BENT, {"options.tolerance": 0}, "tolerance: 0 can never be met"),
        (BENT, {"method": "polygon"}, 'options.sides: missing, and the method "polygon"'),
        (BENT, {"grid": example(DECK)["grid"]}, "nodes: [grid] gives the layout too"),
        (POLYGON, {"options.sides": 6}, "cannot have 6 sides"),
        (POLYGON, {"options.sides": 0}, "cannot have 0 sides"),
        (POLYGON, {"grid.node_load": 0}, "no load on any node"),
        (POLYGON, {"grid.bays_x": 1, "grid.bays_y": 1}, "has no member"),
        (POLYGON, {"grid.bays_x": 500, "grid.bays_y": 500}, "500 × 500 bays are too many"),
        (POLYGON, {"grid.spacing_y": 1e-12}, "spacing_y: these members have zero length"),
        (POLYGON, {"grid.y_section": "cross"}, 'grid.y_section: section "cross" is unknown'),
        (POLYGON, {"grid.edges": {"left": "fixed"}}, "grid.edges.top: missing"),
        (POLYGON, {"loads": [{"node": "0,4", "p": 1}]}, 'node "0,4" is left out'),
        (POLYGON, {"loads": [{"node": "9,9", "p": 1}]}, 'node "9,9" is unknown'),
    ],
)
def test_refusals(name, changes, message, tmp_path):
    with pytest.raises(InputError, match=re.escape(message)):
        read(example(name, changes), tmp_path)


@pytest.mark.parametrize(
    "name, key, message",
    [(DECK, "grid", "there is no layout"), (BENT, "supports", "supports: missing")],
)
def test_a_missing_layout_is_refused(name, key, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read({k: v for k, v in example(name).items() if k != key}, tmp_path)


@pytest.mark.parametrize(
    "name, changes", [(BENT, {"options.sides": 7}), (POLYGON, {"options.tolerance": 0})]
)
def test_the_other_methods_option_is_ignored(name, changes, tmp_path):
    assert (
        read(example(name, changes), tmp_path)[1].layout == read(example(name), tmp_path)[1].layout
    )


@pytest.mark.parametrize("sides", [None, 8])
@pytest.mark.parametrize(
    "points, links, supports, torque, moving",
    [
        ([(0, 0), (1, 0), (2, 0)], [(0, 1), (1, 2)], {0: PINNED}, 1, 'nodes "2", "1"'),
        ([(0, 0), (3, 4), (7, 1)], [(0, 1), (1, 2)], {0: FIXED}, 0, 'node "2"'),
        ([(0, 0), (1, 0), (2, 0)], [(0, 1)], {0: FIXED}, 1, 'node "2"'),
        ([(0, 0), (2, 0), (1, 0.001)], [(0, 2), (2, 1)], {0: PINNED, 1: PINNED}, 1, 'node "2"'),
    ],
)
def test_a_mechanism_names_the_nodes_that_move(
    points, links, supports, torque, moving, sides, tmp_path
):
    result = run(listed(points, links, supports, {2: 1}, torque=torque, sides=sides), tmp_path)
    assert (result["feasible"], result["objective"], result["upper_bound"]) == (False, 0, 0)
    assert f"is a mechanism: the loads move {moving} with" in notices(result, "fails")
    assert result["mechanism"]["hinges"] == []


def test_a_mechanism_that_the_loads_do_not_drive_is_a_warning(tmp_path):
    result = run(beam(2, {1: PINNED}, {0: 1, 2: 1}), tmp_path)
    assert result["objective"] == pytest.approx(1)
    assert 'Nothing holds nodes "0", "2"' in notices(result, "warning")


@pytest.mark.parametrize("figures, factor", [(3, 1 + 1 / 2), (12, 3)])
def test_rounding_that_kinks_a_torsionless_beam_is_a_warning(figures, factor, tmp_path):
    """Straight, it is a clamped beam, 2 M0 L / (a b) = 3. Kinked, it is two cantilevers."""
    points = [(0, 0), (round(cos(1), figures), round(sin(1), figures)), (3 * cos(1), 3 * sin(1))]
    study = listed(points, [(0, 1), (1, 2)], {0: FIXED, 2: FIXED}, {1: 1}, torque=0)
    result = run(study, tmp_path)
    assert result["objective"] == pytest.approx(factor, rel=1e-3)
    assert ('turns slightly at node "1"' in notices(result, "warning")) is (figures == 3)


@pytest.mark.parametrize("load, level, text", [(4, "warning", "below 1"), (1e12, "fails", "units")])
def test_a_small_factor_is_no_mechanism(load, level, text, tmp_path):
    result = run(beam(1, {0: FIXED}, {1: load}), tmp_path)
    assert result["objective"] == pytest.approx(1 / load, rel=1e-9, abs=0)
    assert result["feasible"] is (level == "warning")
    assert text in notices(result, level)


def test_a_tolerance_below_rounding_is_reported(tmp_path):
    result = run(example("grillage-cutting-plane", {"options.tolerance": 1e-20}), tmp_path)
    assert result["feasible"] and not result["converged"]
    assert re.search("did not converge.*options.tolerance", notices(result, "warning"))


@pytest.mark.parametrize("sides", [None, 8])
def test_the_bounds_hold_even_if_highs_fails(sides, monkeypatch, tmp_path):
    study = irregular(4, sides=sides)
    exact = run(study, tmp_path)["objective"]
    for module in (cutting_plane, polygon):
        monkeypatch.setattr(module, "best_vertex", lambda *_: None)
    result = run(study, tmp_path)
    assert_safe(study, result)
    assert (
        result["lower_bound"] / (1 + 1e-6)
        <= exact
        <= result["upper_bound"]
        < 1.2 * result["objective"]
    )
    assert result["converged"] is (sides is None)  # the centred state alone meets the tolerance


def test_the_tables_hold_the_work_equation(tmp_path):
    result = run(example(DECK), tmp_path)
    hinges = sum(float(row["work"]) for row in rows(tmp_path / "hinges.csv"))
    loads = sum(float(row["load"]) * float(row["w"]) for row in rows(tmp_path / "nodes.csv"))
    assert hinges / loads == pytest.approx(result["upper_bound"], rel=1e-9)
    assert len(rows(tmp_path / "members.csv")) == len(result["design"]["members"])


def test_users_text_stays_text(tmp_path):
    name = "=<b>$x^{0}$"
    changes = {
        "name": name,
        "nodes": [A | {"id": name}, B, C],
        "members": [FIRST | {"id": name, "from": name, "section": name}, SECOND],
        "supports": [{"node": name, "fix": FIXED}],
    }
    study = example(BENT, changes)
    study["sections"][name] = study["sections"]["beam"]
    assert name in run(study, tmp_path)["design"]["members"]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "=<b>" not in page and "=&lt;b&gt;$x^{0}$" in page
    assert not rows(tmp_path / "hinges.csv")[0]["member"].startswith("=")
