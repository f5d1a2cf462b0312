"""Lines and tables for the terminal. Everything goes in as text, never as rich's markup."""

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from pipeline.report.tables import Table
from pipeline.report.text import one_line


def print_line(console: Console, text: str, style: str = "", label: str = "") -> None:
    """The terminal does the wrapping, so that a piped line can be searched whole."""
    lead = (f"{label}: " if label else "", style or "bold")
    console.print(Text.assemble(lead, (one_line(text), "" if label else style)), soft_wrap=True)


def print_table(console: Console, table: Table) -> None:
    """Where room is short, names fold; a number is never cut."""
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    rows = [[one_line(text).replace("×", "x") for text in row] for row in table.texts()]
    has_units = any(column.measure and column.measure.label for column in table.columns)
    for column in table.columns:
        unit = one_line(column.measure.label) if column.measure else ""
        shown.add_column(
            Text(f"{column.title}\n{unit}" if has_units else column.title),
            justify="right" if column.measure else "left",
            no_wrap=column.measure is not None,
            overflow="fold",
        )
    for row in rows:
        shown.add_row(*map(Text, row))
    console.print(shown)
