"""CSV that a spreadsheet opens without running, or changing, any text in it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from math import isfinite

from pipeline.study.text import plain

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_FORMULA = re.compile(r"\s*[=+\-@'#]|[\t\r\n]")
# What a spreadsheet takes for a number, a date, a time or a truth value: 007, 1-2, 1E5, Mar 3.
_CONVERTED = re.compile(
    rf"true|false|(?=.*\d)(?:[\d\s.,:/%()$¥€£年月日+-]|(?<=\d)e(?=[-+\d])|{_MONTH}|[ap]m)++",
    re.IGNORECASE,
)
# A plain whole number comes back as it went, and a clause such as 6.10.7.1 stays text.
_KEPT = re.compile(r"0|[1-9][0-9]{0,9}|[0-9]+(?:\.[0-9]+){2,}")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table with a byte-order mark and CRLF: write it as UTF-8, with `newline=""`.

    Pass numbers as numbers. None, NaN and infinity leave a cell empty. Text that a spreadsheet
    would run or convert gets an apostrophe in front, which `unguarded` takes off again.
    """
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_cell(value) for value in row] for row in (header, *rows))
    return "\ufeff" + buffer.getvalue()


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _needs_guard(text[1:]) else text


def _needs_guard(text: str) -> bool:
    seen = plain(text)
    return bool(_FORMULA.match(seen) or (_CONVERTED.fullmatch(seen) and not _KEPT.fullmatch(text)))


def _cell(value: object) -> object:
    if isinstance(value, str):
        return f"'{value}" if _needs_guard(value) else value
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0") if isfinite(value) else ""
    return value
