"""Tables made from `result.json`: the page that compares studies, and a study's ranking."""

import os
import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2

from pipeline.batch.events import Finished
from pipeline.files import write_atomically
from pipeline.report.units import ratio_text


def write_index(path: Path, finished: Sequence[Finished], waiting: Sequence[Path]) -> None:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["figure"] = _figure
    environment.filters["ratio"] = _ratio
    environment.filters["choice"] = _choice
    template = files(__package__).joinpath("index.html.jinja").read_text(encoding="utf-8")
    page = environment.from_string(template).render(
        results=[
            (study, _link(study.folder / "report.html", path.parent))
            for study in finished
            if not study.cause
        ],
        failures=[study for study in finished if study.cause],
        waiting=waiting,
    )
    write_atomically(path, page.encode(errors="replace"))  # a file's name may not be UTF-8


def ranking_markdown(result: Mapping[str, Any]) -> str:
    lines = [
        f"# {_plain(result['name'])}",
        "",
        "| Rank | Candidate | Objective | Weight (t) | Largest ratio | Feasible |",
        "|--:|:--|--:|--:|--:|:--|",
    ]
    for rank, candidate in enumerate(result.get("candidates") or [result], start=1):
        cells = [
            str(rank),
            _plain(_choice(candidate)),
            _figure(candidate.get("objective")),
            _figure(candidate.get("weight_t")),
            _ratio(candidate),
            "yes" if candidate.get("feasible") else "no",
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def _link(target: Path, folder: Path) -> str:
    return quote(os.fsencode(target.relative_to(folder).as_posix()))


def _choice(candidate: Mapping[str, Any]) -> str:
    if "grades" not in candidate:
        return ""
    grades, webs = candidate["grades"], candidate.get("web_grades")
    hybrid = f" (webs {webs})" if webs and webs != grades else ""
    return f"{grades}{hybrid}, {candidate['web_depth_mm']:,.0f} mm"


def _figure(value: object) -> str:
    if not isinstance(value, int | float):
        return ""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _ratio(result: Mapping[str, Any]) -> str:
    value = result.get("max_ratio", result.get("max_utilization"))
    if not isinstance(value, int | float):
        return ""
    return f"{value:.3f}" if result.get("feasible") else ratio_text(value)  # a truss has some slack


def _plain(text: str) -> str:
    """Users' text stays text in Markdown."""
    return re.sub(r"([!-+/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
