"""Everything that a girder must pass: its code's clauses and its shop's rules."""

from itertools import groupby

from checks.check import Check
from checks.code import design_code
from checks.girder import Effects, Girder
from pipeline.girder.sizes import Pieces
from pipeline.girder.study import Study


def all_checks(
    pieces: Pieces, girder: Girder, effects: Effects, *, details: bool = True
) -> list[Check]:
    return list(design_code(pieces.study.code).checks(girder, effects, details=details))


def field_pieces(study: Study) -> list[list[int]]:
    """The blocks that are shipped together, by index."""
    names = [block.field_piece or index for index, block in enumerate(study.blocks)]
    return [list(run) for _, run in groupby(range(len(names)), names.__getitem__)]
