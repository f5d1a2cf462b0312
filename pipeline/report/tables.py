"""A table that is built once, and shown on the page, in the terminal or as a CSV file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from pipeline.report.units import Measure
from pipeline.study import csv_text

Cell = str | float | None


@dataclass(frozen=True)
class Column:
    title: str
    measure: Measure | None = None  # None: the column holds text

    @property
    def heading(self) -> str:
        return self.measure.heading(self.title) if self.measure else self.title

    @property
    def key(self) -> str:
        """As in the study file: lower case, and the unit as a suffix."""
        unit = (
            self.measure.label.replace("kN m", "kNm").replace("%", "percent")
            if self.measure
            else ""
        )
        return "_".join(re.findall(r"\w+", f"{self.title} {unit}".lower()))

    def text(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        return (self.measure or Measure()).number(cell)

    def value(self, cell: Cell) -> Cell:
        """Twelve figures, which hides the rounding of a change of units."""
        if cell is None or isinstance(cell, str):
            return cell
        return float(f"{cell / (self.measure or Measure()).size:z.12g}")


@dataclass(frozen=True)
class Table:
    """Numbers are in N, mm and tonnes."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    def csv(self) -> str:
        return csv_text(
            [column.key for column in self.columns],
            (
                [c.value(cell) for c, cell in zip(self.columns, row, strict=True)]
                for row in self.rows
            ),
        )

    def texts(self) -> list[list[str]]:
        return [
            [column.text(cell) for column, cell in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    def without_empty_columns(self) -> "Table":
        kept = [i for i in range(len(self.columns)) if any(r[i] is not None for r in self.rows)]
        return Table([self.columns[i] for i in kept], [[r[i] for i in kept] for r in self.rows])
