"""A file's bytes as text, in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import re
import unicodedata
from pathlib import Path

from pipeline.study.faults import Fault, Place, Refusal

MOST_BYTES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−‐‑‒–—", "-")
    | dict.fromkeys("’‘′", "'")
    | dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\x1a")
    | {"、": ","}
)


def plain(text: str) -> str:
    """Full-width and typeset characters as their ASCII counterparts."""
    return unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)


def composed(text: str) -> str:
    """Joins the accents that macOS stores apart. Whole-text NFC would change some kanji too."""
    return re.sub(
        ".[\u0300-\u036f\u3099\u309a]+", lambda m: unicodedata.normalize("NFC", m[0]), text
    )


def folded(text: str) -> str:
    """A form in which two spellings of one key or word are equal."""
    return re.sub(r"[\s_-]+", "_", plain(text).strip().casefold())


def read_bytes(path: Path) -> bytes:
    place = Place(str(path))
    try:
        if path.is_dir():
            raise Refusal(Fault(place, "this is a folder", "Name a file in it"))
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except Refusal:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise Refusal(Fault(place, f"cannot be read ({reason})", "Check the path")) from None
    if len(data) > MOST_BYTES:
        cause = f"the file is over the limit of {MOST_BYTES:,} bytes"
        raise Refusal(Fault(place, cause, "Check that it is the right file, or shorten it"))
    return data


def decode(data: bytes, file: str) -> str:
    """Text with plain line ends and no byte-order mark."""
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        place = Place(file, data.count(b"\n", 0, error.start) + 1)
        cause = "the text is not valid UTF-8, UTF-16, Shift-JIS or Windows-1252"
        raise Refusal(Fault(place, cause, "Save it as UTF-8 text")) from None
    if "\0" in text:
        raise Refusal(Fault(Place(file), "this is not a text file", "Save it as UTF-8 text"))
    return re.sub(r"\r\r?\n|\r", "\n", text).lstrip("\ufeff")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if _decoded(data, "utf-8") is not None:
        return "utf-8"
    lenient = data.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f]", lenient)) > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte, whose line the refusal names
    japanese = _decoded(data, "cp932")
    if japanese is not None and (_decoded(data, "cp1252") is None or _is_japanese(japanese)):
        return "cp932"
    # No Western word has four accents in a row: this is some other code page, to be refused.
    return "utf-8" if re.search(rb"[\xb8-\xff]{4}", data) else "cp1252"


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _is_japanese(text: str) -> bool:
    """Western text misread as Shift-JIS has stray kanji inside Latin words, and stray kana."""
    votes = 0
    for run in re.finditer(r"[^\x00-\x7f]+", text):
        beside = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
        western = run[0].encode("cp932", "replace").decode("cp1252", "replace")
        in_a_word = re.search("[A-Za-z]", beside) and re.fullmatch(r"[A-Za-zÀ-ÿ‘’“”–—\]]+", western)
        stray = re.fullmatch("[\uff61-\uff9f]{1,2}", run[0]) or re.search("[\ue000-\uf8ff]", run[0])
        votes += -1 if in_a_word or stray else 1
    return votes > 0
