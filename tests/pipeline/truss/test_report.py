import csv

import pytest

from benchmarks.trusses import bridge
from tests.pipeline.plain import example, run
from tests.pipeline.truss.trusses import hanger


def rules(result):
    return [(m["governing_rule"], m["load_case"]) for m in result["members"].values()]


def rows_of(folder):
    with (folder / "members.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_each_member_has_its_rule_and_load_case(tmp_path):
    case = "200 t sideways"
    assert rules(run(example("truss-two-bar"), tmp_path)) == [("displacement", case)] * 2
    stressed = run(example("truss-two-bar", {"method": "fully-stressed"}), tmp_path)
    assert rules(stressed) == [("tension", case), ("compression", case)]
    assert 'node "C" in x is 0.6088' in stressed["notices"][0]["text"]
    assert rules(run(example("truss-three-bar"), tmp_path)) == [
        ("tension", "200 t along bar 1"),
        ("load sharing", None),
        ("tension", "200 t along bar 3"),
    ]


def test_a_member_that_follows_its_group_says_so(tmp_path):
    study = example("truss-two-bar", {"displacement_limits": []})
    study["members"] = [member | {"group": "both"} for member in study["members"]]
    assert [rule for rule, _ in rules(run(study, tmp_path))] == ["group", "compression"]


def test_plates_reach_the_result_and_the_csv(tmp_path):
    """An unloaded square box of 10 m: r = 5, so its mean side is √(6 × 25 - 0.64)."""
    result = run(hanger(1000, 0, section={"shape": "square-box", "grades": "SM50"}), tmp_path)
    side = (6 * 25 - 0.64) ** 0.5 + 0.8
    plates = {"width": side, "depth": side, "flange": 0.8, "web": 0.8}
    assert result["members"]["AB"]["plates"] == pytest.approx(plates)
    (row,) = rows_of(tmp_path)
    assert {key: float(row[key]) for key in plates} == pytest.approx(plates)
    assert (row["grade"], row["governing_rule"]) == ("SM50", "slenderness")


def test_a_sweep_is_the_study_at_each_width_and_leaves_the_result_alone(tmp_path):
    plain = run(example("truss-spandrel-arch"), tmp_path)
    result = run(example("truss-spandrel-arch", {"sweep.width": [40, 5]}), tmp_path)
    assert result | {"sweep": []} == plain
    wide, narrow = result["sweep"]
    assert wide["objective"] == pytest.approx(4381527.37)  # "H radius from its plates"
    assert (wide["feasible"], narrow["feasible"]) == (True, False)
    assert "Width of the boxes" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_reactions_carry_the_loads_and_the_weight(tmp_path):
    study = example("truss-pratt")
    study["load_cases"] = study["load_cases"][2:3]
    del study["sweep"]
    result = run(study, tmp_path)
    each = (5 * 35000 + 40000 + 7.85e-3 * result["volume"]) / 2
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count(f">{each:,.0f}<") == 2


def test_users_text_stays_text(tmp_path):
    text = "=<b>$x^&"
    study = hanger(100, 1e4, name=text)
    study["members"][0]["id"] = study["load_cases"][0]["name"] = text
    assert run(study, tmp_path)["members"][text]["load_case"] == text
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<b>$" not in page
    assert "=&lt;b&gt;$x^&amp;" in page
    assert not rows_of(tmp_path)[0]["member"].startswith("=")


def test_a_long_truss_has_every_member_in_the_csv(tmp_path):
    run(bridge(50, 5, crossed=True) | {"method": "fully-stressed"}, tmp_path)
    assert len(rows_of(tmp_path)) == 251
    assert "first 150 rows of 251" in (tmp_path / "report.html").read_text(encoding="utf-8")
