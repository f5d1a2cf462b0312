"""Everything that a girder must pass: its code's clauses and its shop's rules."""

from checks.check import Check
from checks.code import design_code
from checks.girder import Effects, Girder
from pipeline.girder.sizes import Pieces


def all_checks(
    pieces: Pieces, girder: Girder, effects: Effects, *, details: bool = True
) -> list[Check]:
    return list(design_code(pieces.study.code).checks(girder, effects, details=details))
