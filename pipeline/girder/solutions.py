"""Shell solutions, kept in the store under everything that affects them."""

import hashlib
from dataclasses import dataclass, fields
from functools import cache
from importlib.resources import files
from pathlib import Path

from checks.girder import Effects
from pipeline.girder.analysis import analyse, shell_model
from pipeline.girder.sizes import sizes_of
from pipeline.girder.study import Design, Study
from pipeline.store import Store, key_of


@dataclass(frozen=True, eq=False)
class Solved:
    effects: Effects
    key: str
    reused: bool


@cache
def analysis_version() -> str:
    """A digest of the source, which unlike a number cannot be left unchanged by mistake."""
    digest = hashlib.sha256()
    sources = [Path(str(files(package))).rglob("*.py") for package in ("fem", "checks")]
    for paths in (*sources, Path(__file__).parent.glob("*.py")):
        for path in sorted(paths):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def solution_key(study: Study, design: Design) -> str:
    """Names and prices play no part, and grades only through the stiffeners that they size."""
    shell = shell_model(study, design)
    layout = shell.girder.layout
    return key_of(
        analysis_version(),
        (study.code, study.bridge, study.symmetric, study.cross_beam, study.mesh_refinement),
        (layout.braces, layout.splices, layout.stiffeners, shell.girder.longitudinal_stiffeners),
        (design.web_depth, sizes_of(design)),
        [getattr(shell.stiffeners, field.name) for field in fields(shell.stiffeners)],
    )


def solve(study: Study, design: Design, store: Store) -> Solved:
    key = solution_key(study, design)
    if (stored := store.get(key)) is not None:
        return Solved(stored, key, reused=True)
    effects = analyse(study, design, advisory=False).effects
    store.put(key, effects)
    return Solved(effects, key, reused=False)
