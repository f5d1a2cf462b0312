"""The results of a kind whose report is text, tables and figures, with no template of its own."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from rich.console import Console

from pipeline.files import write_all
from pipeline.report.json_out import FORMAT, json_text
from pipeline.report.page import Section, program_version, render_page
from pipeline.report.tables import Column, Table
from pipeline.report.terminal import print_line, print_table
from pipeline.study.plain import Heading

if TYPE_CHECKING:  # matplotlib is slow to import, and some pages have no figure
    from pipeline.report.plots import Plot

DATED = (
    "The member rules date from about 1970. They reproduce the paper, and are not a present-day "
    "design check."
)
_STYLES = {"good": "green", "bad": "red", "doubtful": "yellow"}


@dataclass(frozen=True)
class Figure:
    plot: "Plot"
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
class Opening:
    """The first screen of a page, which the terminal shows too."""

    title: str
    description: str
    headline: str
    tone: Literal["good", "bad", "doubtful"]
    facts: Sequence[Fact]
    faults: Sequence[str] = ()
    warnings: Sequence[str] = ()
    closing: str = ""
    table: Table | None = None  # in the terminal only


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
    print_opening(_opening(report), console)


def page_of(report: Report) -> str:
    limits = Section("plain/limits.html", "What is left out", {"items": report.left_out})
    inputs = inputs_part(report.heading.inputs)
    return parts_page(_opening(report), [*report.parts, limits, inputs], dated=DATED)


def print_opening(opening: Opening, console: Console) -> None:
    print_line(console, opening.title, "bold")
    print_line(console, opening.headline, _STYLES[opening.tone])
    for fact in opening.facts:
        detail = f" ({fact.detail})" if fact.detail else ""
        print_line(console, fact.value + detail, label=fact.label)
    if opening.table:
        print_table(console, opening.table)
    for fault in opening.faults:
        print_line(console, fault, "red", "Fails")
    for warning in opening.warnings:
        print_line(console, warning, "yellow", "Warning")
    if opening.closing:
        print_line(console, opening.closing)


def parts_page(opening: Opening, parts: Sequence[Part | Section], **shared: object) -> str:
    sections = [
        part if isinstance(part, Section) else _section(part, f"part-{number}")
        for number, part in enumerate(parts, start=1)
    ]
    first = Section("plain/summary.html", opening.title, {"first": opening})
    return render_page(first, sections, **shared)


def inputs_part(inputs: Iterable[tuple[str, str, bool]]) -> Part:
    rows = [(key, text, "default" if usual else "given") for key, text, usual in inputs]
    return Part("Inputs and defaults", [Table([*map(Column, ("Key", "Value", "Source"))], rows)])


def _section(part: Part, anchor: str) -> Section:
    blocks = [(type(block).__name__, block) for block in part.blocks]
    return Section("plain/part.html", part.title, {"blocks": blocks}, anchor)


def _opening(report: Report) -> Opening:
    units = report.heading.units
    return Opening(
        report.heading.name,
        f"{report.description} {f'Units: {units}.' if units else 'Units are those of the study.'}",
        report.headline,
        "good" if report.feasible else "bad",
        report.facts,
        report.faults,
        report.warnings,
        DATED,
        report.summary,
    )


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
