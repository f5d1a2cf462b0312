"""Bare steel under its own weight and the wet deck, ready for a buckling analysis."""

from dataclasses import replace

import numpy as np

from checks.code import design_code
from pipeline.girder.analysis import shell_model
from pipeline.girder.readings import Readings
from pipeline.girder.static_loads import nodal_loads
from tests.pipeline.girder.bridges import bridge

NARROW = (250.0, 25.0, 20.0, 400.0, 30.0)


def span(length, plates, depth=1800.0, **changes):
    study, design = bridge([length], [(length, plates)], depth=depth)
    return replace(study, **changes), design


def under_wet_deck(study, design):
    """The arguments of `buckling_of`."""
    shell = shell_model(study, design)
    case = next(c for c in design_code(study.code).static_cases(study.bridge) if c.name == "dc1")
    solver = shell.solver("steel")
    moved = solver.solve(nodal_loads(shell, case).forces)
    points = np.arange(len(shell.girder.layout.x))
    moments = Readings(shell, solver.elements).columns("moment", points).T @ moved.ravel()
    return shell, solver, moved, moments
