"""A model and one load, as an Abaqus input deck in the dialect that CalculiX reads.

Nodes and elements keep their order and are numbered from 1.
"""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem.model import FREEDOMS, Array, Index, Model, rigid_arms

# CalculiX reads 20 characters of a number, and 16 entries or 132 characters of a line.
DIGITS = 12
ENTRIES_PER_LINE = 8
TERMS_PER_LINE = 3
TITLE_BYTES = 100
# In thicknesses: too small to matter, and enough for CalculiX to tell two sections apart.
NUDGE = 1e-8


def input_deck(model: Model, forces: Array, title: str, printed: Mapping[str, Index]) -> str:
    """One static step under `forces`, (nodes, 6), that prints these node sets' displacements."""
    lines = [
        "*HEADING",
        _heading(title),
        *_mesh(model),
        *(line for name, nodes in printed.items() for line in numbered_set("NSET", name, nodes)),
        *_sections(model),
        *_equations(model),
        *_supports(model),
        *_step(forces, printed),
    ]
    return "\n".join(lines) + "\n"


def numbered_set(kind: str, name: str, members: Index) -> Iterator[str]:
    """`kind` is NSET or ELSET."""
    yield f"*{kind}, {kind}={name}"
    for start in range(0, len(members), ENTRIES_PER_LINE):
        yield _row(*(members[start : start + ENTRIES_PER_LINE] + 1))


def _row(*values: float) -> str:
    return ", ".join(f"{value:.{DIGITS}g}" for value in values)


def _heading(title: str) -> str:
    """One short line that can't be taken for a keyword."""
    words = "".join(letter if letter.isprintable() else " " for letter in title).split()
    return "Model: " + " ".join(words).encode()[:TITLE_BYTES].decode(errors="ignore")


def _mesh(model: Model) -> Iterator[str]:
    yield "*NODE, NSET=NALL"
    for number, place in enumerate(model.nodes.tolist(), 1):
        yield _row(number, *place)
    yield "*ELEMENT, TYPE=S4, ELSET=EALL"
    for number, corners in enumerate((model.quads + 1).tolist(), 1):
        yield _row(number, *corners)


def _sections(model: Model) -> Iterator[str]:
    if (model.master != np.arange(len(model.nodes))).any():
        yield f"** Keep the offsets near {NUDGE:g}: without them CalculiX hinges the ties."
    materials, material = np.unique(model.elasticity, axis=0, return_inverse=True)
    for number, elasticity in enumerate(materials, 1):
        yield f"*MATERIAL, NAME=M{number}"
        yield from _elastic(*elasticity)
    # Abaqus measures from the mid-surface to the nodes, in thicknesses.
    offsets = _nudges(model) - model.offset / model.thickness
    traits = np.column_stack([material, model.thickness, offsets])
    sections, section = np.unique(traits, axis=0, return_inverse=True)
    for number, (made_of, thickness, offset) in enumerate(sections, 1):
        yield from numbered_set("ELSET", f"S{number}", np.flatnonzero(section == number - 1))
        shift = f", OFFSET={_row(offset)}" if offset else ""
        yield f"*SHELL SECTION, ELSET=S{number}, MATERIAL=M{made_of + 1:.0f}{shift}"
        yield _row(thickness)


def _nudges(model: Model) -> Array:
    """A different tiny offset for each of the panels into which lines of ties divide a plate.

    CalculiX expands shells to solids, and a node has rotations only where unlike sections meet
    (a knot). Elsewhere it ignores equations on them without a word, and the tie is a hinge.
    """
    tied = (model.master != np.arange(len(model.nodes)))[model.quads]
    element = np.nonzero(~tied)[0]
    shape = (len(model.quads), len(model.nodes))
    touches = sparse.csr_array((np.ones(len(element)), (element, model.quads[~tied])), shape=shape)
    panel = connected_components(touches @ touches.T, directed=False)[1]
    return np.asarray(NUDGE * panel * np.isin(panel, panel[tied.any(axis=1)]))


def _elastic(along: float, across: float, poisson: float, shear: float) -> Iterator[str]:
    """A shell's default material axes are those of `Model`."""
    if np.allclose([along, 2 * shear * (1 + poisson)], across, rtol=1e-9, atol=0):
        yield "*ELASTIC"
        yield _row(across, poisson)
    else:
        yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
        yield _row(along, across, across, poisson, 0, 0, shear, shear)
        yield _row(shear)


def _equations(model: Model) -> Iterator[str]:
    tied = np.flatnonzero(model.master != np.arange(len(model.nodes)))
    if len(tied) or len(model.shared):
        yield "*EQUATION"
    for node in tied.tolist():
        master = int(model.master[node])
        link = rigid_arms(model.nodes[node] - model.nodes[master])
        for freedom in range(FREEDOMS):
            moving = [
                (master, by, -link[freedom, by]) for by in np.flatnonzero(link[freedom]).tolist()
            ]
            yield from _equation([(node, freedom, 1.0), *moving])
    for first, second, freedom in model.shared:
        yield from _equation([(second, freedom, 1.0), (first, freedom, 1.0)])


def _equation(terms: list[tuple[int, int, float]]) -> Iterator[str]:
    """Each term is a node, a freedom and a factor. They sum to zero."""
    yield str(len(terms))
    entries = [_row(node + 1, freedom + 1, factor) for node, freedom, factor in terms]
    for start in range(0, len(entries), TERMS_PER_LINE):
        yield ", ".join(entries[start : start + TERMS_PER_LINE])


def _supports(model: Model) -> Iterator[str]:
    yield "*BOUNDARY"
    for node, freedom in np.argwhere(model.fixed) + 1:
        yield _row(node, freedom, freedom)


def _step(forces: Array, printed: Iterable[str]) -> Iterator[str]:
    yield from ("*STEP", "*STATIC", "*CLOAD")
    for node, freedom in np.argwhere(forces):
        yield _row(node + 1, freedom + 1, forces[node, freedom])
    for name in printed:
        yield from (f"*NODE PRINT, NSET={name}", "U")
    yield "*END STEP"
