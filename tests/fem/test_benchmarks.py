import pytest

from tests.fem.buckling_problems import BUCKLING, BUCKLING_ORDERS
from tests.fem.static_problems import ORDERS, PLATES, STATIC, plate_deflection

GATED = [problem for problem in STATIC + BUCKLING + ORDERS + BUCKLING_ORDERS if problem.gate]


@pytest.mark.parametrize("problem", GATED, ids=lambda problem: problem.name)
def test_standard_problem(problem):
    low, high = problem.gate
    assert low <= problem.compute() / problem.reference <= high


@pytest.mark.parametrize("slenderness", [100, 1000, 10_000, 20_000])
@pytest.mark.parametrize("edges", ["simple", "clamped"])
def test_thin_plates_do_not_lock(edges, slenderness):
    alpha, beta, _, _ = PLATES[edges, 1]
    for load, reference, gate in (("pressure", alpha, 0.01), ("point load", beta, 0.02)):
        found = plate_deflection(edges, 1, load, slenderness=slenderness)
        assert found == pytest.approx(reference, rel=gate)
