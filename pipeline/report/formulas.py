"""A check's working with the numbers put in, for a checker with a calculator.

The arithmetic stays in N and mm, because some formulas hold constants in those units. Each input
and result is also given in the study's units.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from checks.check import Dimension, Term, Working
from checks.working import evaluate
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.units import BASE, Measure, Units

_SYMBOL = re.compile(r"(?<![\w.])[^\W\d]\w*")


@dataclass(frozen=True)
class Line:
    symbol: str
    formula: str
    numbers: str  # the formula with the numbers put in; empty where that adds nothing
    result: str
    meaning: str


@dataclass(frozen=True)
class Worked:
    inputs: Table
    lines: tuple[Line, ...]


def worked(working: Working, dimension: Dimension, units: Units) -> Worked:
    """`dimension` is that of the check's demand and capacity."""
    values = evaluate(working)
    terms = {**working.terms, "demand": Term(0.0, dimension), "capacity": Term(0.0, dimension)}
    lines = []
    for step in working.steps:
        symbol, _, formula = (part.strip() for part in step.partition("="))
        term = terms.get(symbol, Term(0.0))
        numbers = substituted(formula, values)
        adds_nothing = numbers == formula or formula in values
        result = " = ".join(filter(None, _both_ways(values[symbol], term.dimension, units)))
        lines.append(Line(symbol, formula, "" if adds_nothing else numbers, result, term.meaning))
    derived = {line.symbol for line in lines}
    rows: list[list[Cell]] = [
        [symbol, term.meaning, *_both_ways(values[symbol], term.dimension, units)]
        for symbol, term in working.terms.items()
        if symbol not in derived
    ]
    figures = (Column(title, Measure()) for title in ("In N and mm", "In the study's units"))
    inputs = Table([Column("Symbol"), Column("Meaning"), *figures], rows)
    return Worked(inputs.without_empty_columns(), tuple(lines))


def substituted(formula: str, values: Mapping[str, float]) -> str:
    def number(match: re.Match[str]) -> str:
        if match[0] not in values:  # a function, or pi
            return match[0]
        text = _keyed(values[match[0]])
        return f"({text})" if text.startswith("-") else text

    return _SYMBOL.sub(number, formula)


def _keyed(value: float) -> str:
    """Six figures, as one keys them in."""
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:z.6g}")


def _both_ways(value: float, dimension: Dimension, units: Units) -> tuple[str, str | None]:
    base, own = BASE.of(dimension), units.of(dimension)
    return f"{_keyed(value)} {base.label}".strip(), None if own == base else own.show(value)
