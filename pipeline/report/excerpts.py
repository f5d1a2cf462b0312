"""Long lists and tables, cut short for a message or a page."""

from collections.abc import Sequence
from dataclasses import replace

from pipeline.report.tables import Table
from pipeline.report.text import listed
from pipeline.study.faults import clipped


def named(noun: str, names: Sequence[str]) -> str:
    """Such as: nodes "A", "B" and 3 more."""
    quoted = [f'"{clipped(name)}"' for name in names]
    return f"{noun}{'s' * (len(names) > 1)} {listed(quoted)}"


def first_rows(table: Table, most: int, file: str = "") -> list[Table | str]:
    """A table that is cut short says so, and names the file that has the rest, if one does."""
    if len(table.rows) <= most:
        return [table]
    note = f"These are the first {most} rows of {len(table.rows):,}."
    return [replace(table, rows=table.rows[:most]), note + f" {file} has them all." * bool(file)]
