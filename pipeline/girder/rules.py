"""Everything that a girder must pass: its code's clauses and its shop's rules."""

from checks.check import Check
from checks.code import design_code
from checks.girder import Effects, Girder
from pipeline.girder.shop import shipped_together
from pipeline.girder.shop_checks import shop_checks
from pipeline.girder.sizes import Pieces
from pipeline.girder.study import Study


def all_checks(
    pieces: Pieces, girder: Girder, effects: Effects, *, details: bool = True
) -> list[Check]:
    return [
        *design_code(pieces.study.code).checks(girder, effects, details=details),
        *shop_checks(pieces, girder, details=details),
    ]


def field_pieces(study: Study) -> list[list[int]]:
    """The blocks that ship as one. In a symmetric study the last includes its mirror image."""
    return shipped_together([block.field_piece for block in study.blocks])
