from dataclasses import replace

import meshio
import numpy as np
import pytest
from pytest import approx

from checks.check import Check
from pipeline.report import write_results
from pipeline.report.girder import sections
from pipeline.report.girder.findings import findings_of, governing
from pipeline.report.girder.result import result_json
from pipeline.report.girder.view import View
from pipeline.study import read_design
from tests.pipeline.report import outcomes
from tests.pipeline.report.outcomes import (
    GRADE,
    failing,
    passing,
    read_csv,
    read_json,
    with_verdict,
)


def result_of(outcome, folder):
    (folder / "result.json").write_text(result_json(View(outcome)))
    return read_json(folder)


def made_up(name, demand, capacity=1.0, **more):
    return Check("1.2.3", name, "strength", "moment", demand, capacity, **more)


def test_a_check_gives_every_key_that_scripts_rely_on(checked_folder):
    result = read_json(checked_folder)
    assert (result["format"], result["kind"], result["code"]) == (1, "girder", "aashto-2024")
    assert result["feasible"] is result["verified"] is True
    assert max(check["ratio"] for check in result["checks"]) == result["max_ratio"]
    # Two girders: 26 m and 14 m of these areas, at 7.85 t/m³ and 104,500 a tonne.
    weight = 2 * 7.85 * (26 * 0.1068 + 14 * 0.1336)
    assert result["weight_t"] == approx(weight)
    assert [result["objective"], result["material_cost"]] == approx([104_500 * weight] * 2)
    assert result["design"]["blocks"][1] == {
        "name": "b1",
        "start_m": 13,
        "end_m": 20,
        "grade": "B",
        "web_grade": "B",
        "top_flange_mm": [800, 50],
        "web_mm": 22,
        "bottom_flange_mm": [900, 60],
        "stiffener_spacing_m": 2.5,
        "longitudinal_stiffeners": 0,
    }
    [only] = result["candidates"]
    assert (only["grades"], only["web_grades"], only["web_depth_mm"]) == ("BB", "BB", 1800)
    assert only["design"] == result["design"]
    assert result["search"].items() >= {"shell_designs": 1, "reused": 0, "errors": []}.items()
    assert result["model"]["dofs"] > result["model"]["elements"] > 1000
    assert result["buckling"] is None or result["buckling"]["modes"]


def test_effects_and_reactions_are_in_the_units_of_their_keys(failed_us_folder):
    """A barrier of 6 kN/m on a simple span of 12 m: wL²/8 and wL/2, though the study is in US."""
    result = read_json(failed_us_folder)
    effects = result["effects"]
    assert effects["moment_knm"]["dc2"][effects["x_m"].index(6.0)] == approx(108, rel=1e-3)
    assert effects["shear_kn"]["dc2"][0] == approx(36, rel=1e-3)
    assert result["reactions"]["x_m"] == [0, 12]
    assert result["reactions"]["force_kn"]["dc2"] == approx([36, 36], rel=1e-3)
    assert set(effects["deflection_mm"]) == {"dc1", "dc2", "dw", "ll_max"}
    assert {len(values) for values in effects["moment_knm"].values()} == {len(effects["x_m"])}


def test_tables_are_in_the_units_of_the_study(failed_us_folder):
    """NIST SP 811: a kip is 4.448222 kN, and a foot 0.3048 m."""
    [left, right] = read_csv(failed_us_folder / "reactions.csv")
    assert float(right["x_ft"]) == approx(12 / 0.3048)
    assert float(left["dc2_kip"]) == approx(36 / 4.448222, rel=1e-3)
    moments = [
        float(row["moment_dc2_kip_ft"]) for row in read_csv(failed_us_folder / "effects.csv")
    ]
    assert max(moments) == approx(108 / 4.448222 / 0.3048, rel=1e-3)
    pairs = zip(
        read_csv(failed_us_folder / "checks.csv"),
        read_json(failed_us_folder)["checks"],
        strict=True,
    )
    stresses = [(row, check) for row, check in pairs if check["unit"] == "MPa"]
    assert stresses
    for row, check in stresses:
        assert (row["unit"], float(row["demand"])) == ("ksi", approx(check["demand"] / 6.894757))


def test_a_failing_design_names_what_fails(failed_us_folder):
    result = read_json(failed_us_folder)
    failed = [
        f"{c['clause']} {c['name']} ({c['block']})" for c in result["checks"] if c["ratio"] > 1
    ]
    assert result["feasible"] is False
    assert result["candidates"][0]["failing"] == failed != []


def test_a_search_gives_its_candidates_and_evidence(awkward_folder):
    result = read_json(awkward_folder)
    best, *_, last = result["candidates"]
    assert (best["grades"], best["spread"]) == (f"{GRADE}-{GRADE}", 0.003)
    assert best["active"][0]["ratio"] == 0.999
    assert (last["feasible"], len(last["failing"])) == (False, 1)
    assert result["search"]["errors"] == [
        {"candidate": "<s>AA", "cause": "the model is <em>unstable"}
    ]
    assert result["buckling"]["modes"][0] == {
        "factor": 2.5,
        "kind": "between cross beams",
        "x_m": 7.5,
    }


def test_a_block_is_judged_over_both_halves_and_only_where_a_check_applies(tmp_path):
    x = passing().verdict.girder.layout.x
    checks = [
        made_up("rises", 1e6 * x / x[-1], 2e6),
        made_up("at the pier", 1.0, np.inf, applies=x == 20_000),
    ]
    rows = result_of(with_verdict(passing(), checks=checks), tmp_path)["checks"]
    assert [(r["block"], r["x_m"], r["demand"], r["capacity"], r["ratio"]) for r in rows[:2]] == [
        ("b0", 40, 1, 2, 0.5),
        ("b1", 27, approx(0.675), 2, approx(0.3375)),
    ]
    assert [(r["block"], r["capacity"], r["unit"]) for r in rows[2:]] == [("b1", None, "kN m")]


@pytest.mark.parametrize(("studs", "name"), [(0.99, "flexure"), (1.0, "flexure"), (1.01, "studs")])
def test_a_sized_detail_governs_only_when_it_fails(studs, name):
    checks = [made_up("flexure", 0.8), made_up("studs", studs, sized=True)]
    assert governing(findings_of(replace(passing().verdict, checks=checks))).check.name == name


def test_the_design_and_the_model_read_back(checked_folder):
    assert read_design(checked_folder / "design.toml")[1] == passing().verdict.design
    mesh = meshio.read(checked_folder / "model.vtu")
    assert len(mesh.cell_data["von_mises_dead"][0]) == passing().verdict.elements


def test_a_failure_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    def broken(view):
        raise MemoryError

    (tmp_path / "result.json").write_text("earlier")
    monkeypatch.setattr(sections, "SECTIONS", (broken,))
    with pytest.raises(MemoryError):
        write_results(failing(), tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "result.json": "earlier"
    }


def test_a_study_without_prices_is_reported_by_weight_beside_the_users_files(tmp_path):
    outcome = with_verdict(failing(), material_cost=None, objective=failing().verdict.weight)
    grades = {key: replace(grade, price=None) for key, grade in outcome.study.grades.items()}
    study = replace(outcome.study, grades=grades, objective={"weight": 1.0})
    (tmp_path / "notes.txt").write_text("mine")
    write_results(outcomes.searched(replace(outcome, study=study), count=1), tmp_path)
    assert read_json(tmp_path)["material_cost"] is None
    page = outcomes.Page((tmp_path / "report.html").read_text("utf-8"))
    assert "No feasible design was found" in page.text
    assert "Material cost" not in page.text + "".join(page.plot_texts)
    assert (tmp_path / "notes.txt").read_text() == "mine"
