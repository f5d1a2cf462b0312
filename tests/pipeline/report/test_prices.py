import json
from dataclasses import replace

from pytest import approx

from pipeline.report.girder import costs
from pipeline.report.girder.result import result_json
from pipeline.report.girder.sections import report_html
from pipeline.report.girder.view import View
from tests.pipeline.report.outcomes import Page, failing, passing, read_csv, read_json, searched
from tests.pipeline.report.test_terminal import printed


def test_each_row_multiplies_out_and_the_rows_add_up(checked_folder, failed_us_folder):
    for folder in (checked_folder, failed_us_folder):
        *rows, total = read_csv(folder / "costs.csv")
        result = read_json(folder)
        for row, item in zip(rows, result["bill"], strict=True):
            assert float(row["quantity"]) * float(row["rate"]) == approx(float(row["amount"]))
            assert item["quantity"] * item["rate"] == approx(float(row["amount"]))
        assert sum(float(row["amount"]) for row in rows) == approx(float(total["amount"]))
        assert (float(total["amount"]), float(total["co2e_tonnes"])) == approx(
            (result["total_cost"], result["co2_t"])
        )
        assert result["candidates"][0]["total_cost"] == result["total_cost"]


def test_a_us_bill_is_in_pounds_and_feet(failed_us_folder):
    rows = {row["item"]: row for row in read_csv(failed_us_folder / "costs.csv")}
    assert (rows["Webs"]["unit"], rows["Paint"]["unit"]) == ("lb", "ft2")
    assert float(rows["Webs"]["rate"]) == approx(104_500 / 2204.6226)
    assert (rows["Webs"]["rate_is"], rows["Paint"]["rate_is"]) == ("given", "illustrative")


def test_the_price_counts_the_studs_of_the_schedule(checked_folder):
    priced, listed = (
        next(row["quantity"] for row in read_csv(checked_folder / name) if row["item"] == "Studs")
        for name in ("costs.csv", "materials.csv")
    )
    assert priced == listed


def test_break_even_prices_reach_every_output():
    # The runner-up is all of grade A and 2% dearer, so it wins once B is 2% dearer.
    outcome = searched(passing(), count=3)
    view = View(outcome)
    entry = next(e for e in json.loads(result_json(view))["break_even"] if e["grade"] == "B")
    assert entry["above"] == {"price_per_t": approx(1.02 * 104_500), "candidate": 1}
    assert entry["below"] is None
    assert costs.break_even(view).texts()[1][-2:] == ["106,590", "no. 2 (AA at 2,000 mm)"]
    assert "above 106,590, no. 2 (AA at 2,000 mm) wins" in " ".join(printed(outcome).split())
    assert View(searched(failing(), count=1)).break_even == View(passing()).break_even == []


def test_the_trade_off_reaches_every_output():
    outcome = searched(passing())
    points = [replace(c, co2=90.0 - n) for n, c in enumerate(outcome.search.candidates[:3])]
    outcome = replace(
        outcome,
        study=replace(outcome.study, trade_off="co2"),
        search=replace(outcome.search, trade_off=points),
    )
    curve = json.loads(result_json(View(outcome)))["trade_off"]
    assert (curve["against"], [p["co2_t"] for p in curve["points"]]) == ("co2", [90, 89, 88])
    page = Page(report_html(View(outcome)))
    assert "Material cost against CO2" in page.text
    assert "The prices at which the winner changes" in page.text
    assert "no shop's quotation" in page.text
    assert "CO2e (tonnes)" in page.plot_texts
    assert "88.0" in printed(outcome)
