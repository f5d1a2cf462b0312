"""The results of a kind whose report is text, tables and figures, with no template of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rich.console import Console

from pipeline.files import write_all
from pipeline.report.json_out import FORMAT, json_text
from pipeline.report.page import Section, program_version, render_page
from pipeline.report.plots import Plot
from pipeline.report.tables import Column, Table
from pipeline.report.terminal import print_line, print_table
from pipeline.study.plain import Heading

DATED = (
    "The member rules date from about 1970. They reproduce the paper, and are not a present-day "
    "design check."
)


@dataclass(frozen=True)
class Figure:
    plot: Plot
    caption: str


@dataclass(frozen=True)
class Working:
    """A calculation to follow by hand, one line a step."""

    lines: Sequence[str]


@dataclass(frozen=True)
class Part:
    """A numbered section of the page. A string is a paragraph."""

    title: str
    blocks: Sequence[str | Table | Figure | Working]


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Report:
    heading: Heading
    feasible: bool
    objective: float | None
    design: Mapping[str, object] | None
    result: Mapping[str, object]  # the kind's other keys of result.json; arrays become lists
    description: str  # one line: the structure, and the method with its source
    headline: str  # the verdict
    facts: Sequence[Fact]  # three to five, on the first screen and in the terminal
    parts: Sequence[Part]
    left_out: Sequence[str]  # what the rules and the analysis do not check, a sentence each
    faults: Sequence[str] = ()  # why it is not feasible: the cause and the place
    warnings: Sequence[str] = ()
    summary: Table | None = None  # a short table for the terminal
    csv: Mapping[str, Table] = field(default_factory=dict)  # by file name


def write_results(report: Report, folder: Path) -> None:
    """Nothing is written until every file is built, and `result.json` lands last."""
    files = {name: table.csv() for name, table in report.csv.items()}
    write_all(folder, files | {"report.html": page_of(report), "result.json": _json(report)})


def print_summary(report: Report, console: Console) -> None:
    print_line(console, report.heading.name, "bold")
    print_line(console, report.headline, "green" if report.feasible else "red")
    for fact in report.facts:
        detail = f" ({fact.detail})" if fact.detail else ""
        print_line(console, fact.value + detail, label=fact.label)
    if report.summary:
        print_table(console, report.summary)
    for fault in report.faults:
        print_line(console, fault, "red", "Fails")
    for warning in report.warnings:
        print_line(console, warning, "yellow", "Warning")
    print_line(console, DATED)


def page_of(report: Report) -> str:
    heading = report.heading
    inputs = [(key, text, "default" if usual else "given") for key, text, usual in heading.inputs]
    columns = [Column("Key"), Column("Value"), Column("Source")]
    sections = [
        *(section_of(part, f"part-{number}") for number, part in enumerate(report.parts, 1)),
        Section("plain/limits.html", "What is left out", {}),
        section_of(Part("Inputs and defaults", [Table(columns, inputs)]), "inputs"),
    ]
    opening = Section("plain/summary.html", heading.name, {})
    return render_page(opening, sections, report=report, dated=DATED)


def section_of(part: Part, anchor: str) -> Section:
    blocks = [(type(block).__name__, block) for block in part.blocks]
    return Section("plain/part.html", part.title, {"blocks": blocks}, anchor)


def _json(report: Report) -> str:
    heading = report.heading
    notices = [("fails", text) for text in report.faults]
    notices += [*(("warning", text) for text in report.warnings), ("note", DATED)]
    return json_text(
        {
            "format": FORMAT,
            "kind": heading.kind,
            "name": heading.name,
            "method": heading.method,
            "units": heading.units or None,
            "version": program_version(),
            "feasible": report.feasible,
            "objective": report.objective,
            "design": report.design,
            **report.result,
            "notices": [{"level": level, "text": text} for level, text in notices],
        }
    )
