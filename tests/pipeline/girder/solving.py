"""Cheap ways to put the shell model under load."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

from pipeline.girder import topology
from pipeline.girder.analysis import static_effects
from pipeline.girder.readings import Readings
from pipeline.girder.static_loads import nodal_loads


@contextmanager
def coarse_mesh():
    """Nodes only at check points and stiffeners, for what must hold on any mesh."""
    topology.stations_of.cache_clear()
    try:
        with patch.multiple(topology, ELEMENT_LENGTH=1e5, LEAST_ELEMENTS_PER_SPAN=1e-3):
            yield
    finally:
        topology.stations_of.cache_clear()


def static(shell, *cases):
    """The effects of static cases of one stage."""
    solver = shell.solver(cases[0].stage)
    loads = [nodal_loads(shell, case) for case in cases]
    moved = solver.solve(np.stack([load.forces for load in loads], axis=-1))
    return static_effects(Readings(shell, solver.elements), cases, loads, moved)


def assert_near(actual, expected, share, label=""):
    """Within a share of the greatest expected value."""
    np.testing.assert_allclose(
        actual, expected, rtol=0, atol=share * np.abs(expected).max(), err_msg=label
    )
