"""Outcomes to report on: real analyses, with made-up searches and buckling modes around them."""

import csv
import json
from dataclasses import replace
from functools import cache
from html.parser import HTMLParser

import numpy as np

from checks.check import Notice
from pipeline.girder.outcome import Buckling, BucklingMode, Candidate, SearchRecord, Step
from pipeline.girder.study import Input
from pipeline.girder.verdict import check_design
from tests.pipeline.girder.bridges import GRADES, bridge

STOUT = (700.0, 44.0, 20.0, 800.0, 50.0)
STOUTER = (800.0, 50.0, 22.0, 900.0, 60.0)
SLIGHT = (300.0, 14.0, 12.0, 320.0, 16.0)

NAME = '<img src="x"> & </title> [bold]朝日高架橋[/] {{ 7*7 }} :smile:'
BLOCKS = ("=1+1 $x_1$ 端部", "</svg><b>%%d^J\\U+0041")
GRADE = "@<i>$a$"


@cache
def passing():
    """Two spans of 20 m, symmetric."""
    return check_design(*bridge([20, 20], [(13, STOUT), (7, STOUTER)], symmetric=True))


@cache
def failing():
    """One span of 12 m whose second block is far too slight."""
    return check_design(*bridge([12], [(4, STOUT), (8, SLIGHT)], depth=700.0))


def in_us_units(outcome):
    return replace(outcome, study=replace(outcome.study, units="US"))


def with_verdict(outcome, **changes):
    return replace(outcome, verdict=replace(outcome.verdict, **changes))


def searched(outcome, count=4, errors=()):
    """Each further candidate is 2% dearer than the best. Of several, the last one fails."""
    verdict, keys = outcome.verdict, list(outcome.study.grades)
    block = verdict.design.blocks[0].name
    best = Candidate(
        verdict.design,
        verdict.max_ratio <= 1,
        True,
        verdict.objective,
        verdict.material_cost,
        verdict.weight,
        verdict.max_ratio,
        active=((block, "6.10.7.1 flexure", 0.999),),
        optimality=1e-4,
        spread=0.003,
        history=(
            Step("penalty", 1.3 * verdict.objective, 0.7),
            Step("feasible directions", 0.99 * verdict.objective, 1.02),
            Step("shell", verdict.objective, verdict.max_ratio),
        ),
    )
    candidates = [best]
    for rank in range(1, count):
        blocks = []
        for place, sized in enumerate(verdict.design.blocks):
            grade = keys[rank // 2 // len(keys) ** place % len(keys)]
            blocks.append(replace(sized, grade=grade, web_grade=grade))
        depth = verdict.design.web_depth + 200 * (rank % 2)
        more = 1 + 0.02 * rank
        other = replace(
            best,
            design=replace(verdict.design, web_depth=depth, blocks=tuple(blocks)),
            objective=more * best.objective,
            material_cost=best.material_cost and more * best.material_cost,
            weight=best.weight / more,
        )
        if rank == count - 1:
            other = replace(other, feasible=False, max_ratio=1.0002, failing=(f"shear ({block})",))
        candidates.append(other)
    solved = np.linspace(-4e9, 3e9, 5000)
    predicted = solved + 1e7 * np.sin(np.arange(5000))
    record = SearchRecord(candidates, errors, count, 57, 3, 0.004, solved, predicted, 12.5)
    return replace(outcome, search=record)


def buckled(outcome, factor=2.5):
    nodes = outcome.verdict.shell.nodes
    shape = np.zeros_like(nodes)
    shape[:, 1] = np.sin(nodes[:, 0] / 1600) * nodes[:, 2] / nodes[:, 2].max()
    modes = [
        BucklingMode(factor, "between cross beams", 7500.0, shape),
        BucklingMode(factor + 1, "system", 9000.0, shape),
    ]
    return with_verdict(outcome, buckling=Buckling(modes, 4.25))


def with_awkward_names(outcome):
    """Names that a page, a plot, a spreadsheet, CAD or a terminal might take for commands."""
    design = outcome.verdict.design
    blocks = tuple(
        replace(block, name=name, grade=GRADE, web_grade=GRADE)
        for block, name in zip(design.blocks, BLOCKS, strict=True)
    )
    study = replace(
        outcome.study,
        name=NAME,
        currency="<u>$",
        grades={GRADE: GRADES["B"], "A": GRADES["A"]},
        inputs=(Input("name", NAME, False), Input("deck.haunch_mm", "80", True)),
    )
    return with_verdict(
        replace(outcome, study=study),
        design=replace(design, blocks=blocks),
        notices=(Notice("warning", "1.2", f"About {BLOCKS[1]}\x1b[2J"),),
    )


def read_json(folder):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads((folder / "result.json").read_text("ascii"), parse_constant=refuse)


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Page(HTMLParser):
    """The tags of a page, and its text with that of its plots apart."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.plot_texts, self._texts = [], [], []
        self.feed(html)
        self.text = " ".join("".join(self._texts).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self._texts.append(" " * (tag in ("td", "th", "dd")))

    def handle_data(self, data):
        if self.lasttag != "style":
            (self.plot_texts if self.lasttag == "text" and data.strip() else self._texts).append(
                data
            )
