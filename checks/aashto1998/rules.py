"""How this edition names its checks and symbols, and borrows checks that have not changed."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache

from checks.aashto.sheet import Rule
from checks.check import Check, Dimension, LimitState, Term, Working
from checks.working import Glossary

SENSES = {1: "sagging", -1: "hogging"}

_SYMBOLS: Glossary = {
    "alpha": ("", "factor on the web's buckling stress"),
    "Aft": ("area", "area of the other flange"),
    "Af": ("area", "area of both flanges and any bars"),
    "Afat": ("", "constant of the detail's category, in MPa cubed"),
    "Cb": ("", "moment gradient factor; 1 in a bay that holds a splice"),
    "Dd": ("length", "D′, the depth of a plastic axis that leaves the full plastic moment"),
    "Ec": ("stress", "modulus of the concrete"),
    "fcw": ("stress", "compression at the edge of the web"),
    "fs": ("stress", "factored compression in the flange, at least 1 MPa"),
    "Iy": ("inertia", "lateral inertia of the steel"),
    "Iyc": ("inertia", "lateral inertia of the compression flange"),
    "lambda_b": ("", "coefficient of the web's slenderness limit"),
    "M0": ("moment", "the smaller factored moment at the bay's ends"),
    "M2": ("moment", "the larger factored moment at the bay's ends"),
    "Mn": ("moment", "resistance of the compact section"),
    "My": ("moment", "yield moment"),
    "Myr": ("moment", "yield moment, less what the yielding web cannot carry"),
    "N": ("", "stress cycles in 75 years"),
    "offset": ("", "from the middle of the web to the neutral axis, over the web's depth"),
    "psi": ("", "height of the short-term axis over the depth of the steel"),
    "Rh1": ("", "hybrid factor with the axis near the middle of the web"),
    "rm": ("", "ratio of the moments at the bay's ends"),
    "Rv": ("", "R, the reduction of shear resistance by bending"),
    "share": ("", "the panel's greatest bending, from 0 at 0.75 of yield to 1 at its resistance"),
    "slender": ("", "0 for a web that does not buckle, 1 for one that does"),
    "Sxc": ("modulus", "elastic section modulus to the compression flange"),
    "u": ("", "lateral buckling stress under a uniform moment, over yield"),
    "u1": ("", "lateral buckling stress over yield, with a web that does not buckle"),
    "u2": ("", "lateral buckling stress over yield, with a slender web"),
    "Fs": ("stress", "238 - 29.5 log N, and at least 19, for N cycles in 75 years"),
    "xb": ("", "lateral slenderness of the bay"),
}


@cache
def recalled(
    clause: str, name: str, state: LimitState, dimension: Dimension, demand: str, capacity: str
) -> Rule:
    """A rule that no source confirms, as most of this edition's are."""
    return Rule(clause, name, state, dimension, demand, capacity, confirmed=False)


def borrowed(checks: Iterable[Check], clauses: Mapping[str, str]) -> list[Check]:
    """Those of the 10th edition's checks whose clauses are listed, under this edition's numbers."""
    return [
        replace(check, clause=clauses[check.clause], confirmed=False)
        for check in checks
        if check.clause in clauses
    ]


def glossed(check: Check) -> Check:
    """With the meanings of the symbols that the 10th edition does not have."""
    write = check.explain
    assert write is not None

    def explain(point: int) -> Working:
        working = write(point)
        own = {s: Term(t.value, *_SYMBOLS[s]) for s, t in working.terms.items() if s in _SYMBOLS}
        return replace(working, terms={**working.terms, **own})

    return replace(check, explain=explain)
