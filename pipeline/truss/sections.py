"""From the `[sections]` of a study to the choices that a group has."""

from typing import cast

from checks.truss.grades import GRADES, THINNEST, Steel
from checks.truss.shapes import Profile, RadiusFit, ShapeName
from pipeline.study.keys import Table, declared
from pipeline.truss.records import Choice, Section
from pipeline.truss.tables import SectionTable

SIZES = (2 * THINNEST, 1000.0)  # cm: B must be above the first, and at most the second

_NEEDED = {
    "plain": ("allowable_tension", "allowable_compression", "min_area"),
    "square-box": ("grades",),
    "box": ("grades", "width"),
    "h": ("grades", "depth"),
}


def judge_keys(table: SectionTable) -> None:
    needed = _NEEDED[table.shape]
    allowed = {*needed, "shape", "prices", "min_area", *["radius_fit"] * (table.shape == "h")}
    for name, field in declared(SectionTable).items():
        if table.gives(name) and name not in allowed:
            mend = f"Remove it. This shape needs {', '.join(needed)}"
            table.refuse(name, f'a "{table.shape}" section has no such key', mend)
        elif name in needed and not table.gives(name) and hasattr(table, name):
            table.refuse(name, "missing", f"Add it. {field.key.meaning}")


def judge_prices(table: SectionTable) -> None:
    count = 1 if table.shape == "plain" else len(table.grades or ())
    if count and table.prices is not None and len(table.prices) != count:
        each = "for a plain bar" if table.shape == "plain" else "one for each grade"
        table.refuse("prices", f"there are {len(table.prices)}", f"Give {count}, {each}")


def judge_fit(table: SectionTable) -> None:
    """Sizing needs a radius that doesn't fall as the area grows from 0."""
    fit = table.radius_fit
    if fit and ((fit.b <= 0 and fit.a < 0) or (fit.b < 0 and fit.c > 0)):
        mend = "Correct a, b and c, or remove the fit to use the plates' own radius"
        table.refuse("radius_fit", "its radius of gyration falls as the area grows", mend)


def judge_sizes(table: Table, key: str, sizes: tuple[float | None, ...]) -> None:
    for size in sizes:
        if size is not None and not SIZES[0] < size <= SIZES[1]:
            mend = f"Give it in cm, above {SIZES[0]:g} and at most {SIZES[1]:g}"
            table.refuse(key, f"no section of {size:g} cm can be made of plates", mend)


def section_of(name: str, table: SectionTable) -> Section:
    fit = table.radius_fit
    steels: list[tuple[str | None, Steel]]
    if table.allowable_tension and table.allowable_compression:
        steels = [(None, Steel(table.allowable_tension, table.allowable_compression))]
    else:
        steels = [(grade, GRADES[grade]) for grade in table.grades or ()]
    size = table.width or table.depth or 0.0
    details = size, table.min_area or 0.0, RadiusFit(fit.a, fit.b, fit.c, fit.cap) if fit else None
    choices = (
        Choice(grade, price, Profile(cast(ShapeName, table.shape), steel, *details))
        for (grade, steel), price in zip(steels, table.prices or [1.0] * len(steels), strict=True)
    )
    return Section(name, tuple(choices))
