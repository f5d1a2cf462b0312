"""What a reader must be told. Most of it is the same as under the 10th edition."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from checks.aashto import notices
from checks.aashto.construction import construction_checks
from checks.aashto.member import Member
from checks.aashto1998.construction import wind_checks
from checks.aashto1998.member import Member1998
from checks.bridge import Bridge
from checks.check import Check, Notice
from checks.girder import Effects, Girder

NOT_CHECKED = (
    "Lateral bending from overhang brackets, and the buckling of both girders together in the "
    "pour: this edition has no rule for them, and a notice says if the 10th edition's are broken",
    *notices.NOT_CHECKED,
)
# This edition's numbers. None: the notice is about a rule that this edition has in another form.
_CLAUSES: Mapping[str, str | None] = {
    "4.6.2.6.1": None,
    "4.6.2.7.3": None,
    "6.10.1.2": "6.10.3.3",
    "6.10.1.3": "6.10.4.3.1",
    "6.10.1.5": "6.10.3.1",
    "6.10.1.7": "6.10.3.7",
    "6.10.1.9.2": "6.10.3.2.2",
    "6.10.3.1": "6.10.3.2",
    "6.10.3.4": "6.10.3.2",
}


def _renumbered(later: Iterable[Notice]) -> Iterator[Notice]:
    for notice in later:
        if clause := _CLAUSES.get(notice.clause, notice.clause):
            yield replace(notice, clause=clause)


def scope(bridge: Bridge, yields: Mapping[str, float]) -> Iterator[Notice]:
    yield from _renumbered(notices.scope(bridge, yields))
    yield Notice(
        "warning",
        "6.10",
        "The 1998 edition is superseded, and most of its rules here are from memory. It serves to "
        'compare with earlier work; design new bridges with code = "aashto-2024".',
    )


def girder_notices(girder: Girder, effects: Effects) -> Iterator[Notice]:
    later = Member(girder, effects)
    yield from _renumbered(notices.girder_notices(later))
    if girder.bridge.rules.erection_wind == "brace" and (
        failure := _worst_failure(wind_checks(Member1998(girder, effects), frame=True))
    ):
        yield Notice(
            "warning",
            "4.6.2.7",
            "Temporary plan bracing is required until the deck has hardened. Without it, flanges "
            f"and cross beams cannot carry the wind as a frame ({failure}). "
            'Set erection_wind = "size" to size the plates for that wind instead.',
        )
    if failure := _worst_failure(construction_checks(later, frame=False)):
        yield Notice(
            "warning",
            "6.10.3.2",
            f"The 10th edition finds this girder unsafe to build as it stands ({failure}). Its "
            "rules for the pour are stricter, and add the overhang brackets and the buckling of "
            "both girders together.",
        )


def _worst_failure(checks: Iterable[Check]) -> str:
    ratio, name = max((float(check.ratio.max()), check.name) for check in checks)
    return f"{name}: ratio {ratio:.2f}" if ratio > 1 else ""
