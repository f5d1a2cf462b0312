"""The cells of a CSV or xlsx file, before anything is known of what they mean."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from pipeline.study.faults import Fault, Place, Refusal, clipped
from pipeline.study.text import decode, read_bytes

MOST_ROWS = 5000
MOST_COLUMNS = 100
MOST_SHEETS = 20
MOST_UNZIPPED = 20_000_000

Cell = str | Decimal
UNCALCULATED = "=(a formula that was saved without its value)"


@dataclass(frozen=True)
class Grid:
    rows: list[tuple[int, list[Cell]]]  # those that are not empty, with their line numbers
    delimiter: str = ""


def read_grids(path: Path) -> Iterator[Grid]:
    """Each sheet of a workbook, or a text file as each delimiter would split it."""
    data, place = read_bytes(path), Place(str(path))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "this workbook is in the old .xls format, or has a password"
        raise Refusal(Fault(place, cause, "Save it as .xlsx or CSV"))
    if data.startswith(b"PK\x03\x04"):
        yield from _sheets(data, place)
        return
    text = decode(data, str(path))
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            yield _grid(((reader.line_num, [*row]) for row in reader), place, delimiter)
        except csv.Error as error:
            at = Place(place.file, reader.line_num)
            raise Refusal(Fault(at, f"not valid CSV ({error})", "Close every quote")) from None


def _grid(rows: Iterator[tuple[int, list[Cell]]], place: Place, delimiter: str = "") -> Grid:
    filled = ((n, row[:MOST_COLUMNS]) for n, row in rows if any(str(c).strip() for c in row))
    kept = list(islice(filled, MOST_ROWS + 1))
    if len(kept) > MOST_ROWS:
        raise Refusal(Fault(place, f"there are over {MOST_ROWS:,} rows", "Keep those that apply"))
    return Grid(kept, delimiter)


def _sheets(data: bytes, place: Place) -> list[Grid]:
    from openpyxl import load_workbook  # late, as most studies have no workbook

    try:
        if sum(i.file_size for i in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MOST_UNZIPPED:
            cause = f"the workbook unpacks to over {MOST_UNZIPPED:,} bytes"
            raise Refusal(Fault(place, cause, "Save the one sheet as CSV"))
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            values, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=only).worksheets
                for only in (True, False)
            )
            pairs = [p for p in zip(values, formulas, strict=True) if p[0].sheet_state == "visible"]
            return [_grid(_rows(*pair), place) for pair in pairs[:MOST_SHEETS]]
    except Refusal:
        raise
    except Exception as error:  # a damaged workbook raises whatever its zip or XML reader does
        cause = f"not a readable xlsx workbook ({clipped(str(error))})"
        raise Refusal(Fault(place, cause, "Save it again as .xlsx or CSV")) from error


def _rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    window = {"max_row": 2 * MOST_ROWS, "max_col": MOST_COLUMNS}
    rows = zip(values.iter_rows(**window), formulas.iter_rows(**window), strict=True)
    for number, (row, typed) in enumerate(rows, 1):
        yield number, [_cell(cell, source) for cell, source in zip(row, typed, strict=True)]


def _cell(cell: Any, source: Any) -> Cell:
    if cell.value is None:
        return UNCALCULATED if source.data_type == "f" and cell.data_type == "n" else ""
    if type(cell.value) in (int, float):
        return Decimal(str(cell.value).removesuffix(".0"))
    return str(cell.value)
