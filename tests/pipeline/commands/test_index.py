from pathlib import Path

from markdown_it import MarkdownIt

from pipeline.batch.events import Finished
from pipeline.batch.index import ranking_markdown, write_index
from pipeline.status import Status

NAME = "<img src=x> | *bold* [link](x) & {{ 1 }}"
ESCAPED = "&lt;img src=x&gt; | *bold* [link](x) &amp; {{ 1 }}"
CANDIDATE = {"web_depth_mm": 2750, "objective": 2.1e7, "weight_t": 200.04, "feasible": True}
RESULT = {
    "name": NAME,
    **CANDIDATE,
    "candidates": [
        CANDIDATE | {"grades": "BBB", "web_grades": "BBB", "max_ratio": 0.9984},
        CANDIDATE | {"grades": NAME, "max_ratio": 1.0001, "feasible": False},
    ],
}


def test_the_ranking_keeps_text_as_text_and_never_rounds_a_failure_to_one():
    page = MarkdownIt().enable("table").render(ranking_markdown(RESULT))
    assert f"<h1>{ESCAPED}</h1>" in page
    for cell in ["BBB, 2,750 mm", f"{ESCAPED}, 2,750 mm", "21,000,000", "0.998", "1.001", "no"]:
        assert f">{cell}</td>" in page


def test_the_index_links_results_and_lists_failures_and_unfinished_studies(tmp_path):
    finished = [
        Finished(Path("a #1.toml"), tmp_path / "a #1", Status.FEASIBLE, RESULT),
        Finished(Path("bad.toml"), tmp_path / "bad", Status.BAD_INPUT, cause=NAME),
    ]
    write_index(tmp_path / "index.html", finished, [Path("later.toml")])
    page = (tmp_path / "index.html").read_text()
    assert f'<a href="a%20%231/report.html">{ESCAPED}</a>' in page
    assert "<img" not in page
    assert "1 with results, 1 failed, 1 not finished" in page
    assert "<li>later.toml</li>" in page


def test_the_index_shows_another_kinds_method_and_utilization(tmp_path):
    truss = {"name": "t", "method": "nlp", "feasible": True, "max_utilization": 1.00001}
    finished = [Finished(Path("t.toml"), tmp_path / "t", Status.FEASIBLE, truss)]
    write_index(tmp_path / "index.html", finished, [])
    page = (tmp_path / "index.html").read_text()
    assert ">nlp</td>" in page and ">1.000</td>" in page
