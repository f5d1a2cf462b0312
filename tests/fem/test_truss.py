import numpy as np
import pytest

from fem.truss import LoadedTruss, Stiffness, Truss
from fem.truss_mechanism import mechanism


def truss_of(points, ends, held):
    fixed = np.zeros((len(points), 2), bool)
    for node, axes in held.items():
        fixed[node] = [axis in axes for axis in "xy"]
    return Truss(np.array(points, float), np.array(ends), fixed)


def cantilever(panels, depth=1.0, crossed=False, without=None):
    """Node 2i is the lower one at x = i. The first members are the lower chord."""
    points = [(i, y) for i in range(panels + 1) for y in (0, depth)]
    ways = [(0, 2), (1, 3), (2, 3), (1, 2), *[(0, 3)] * crossed]
    ends = [(2 * i + a, 2 * i + b) for a, b in ways for i in range(panels)]
    return truss_of(points, [end for end in ends if end != without], {0: "xy", 1: "xy"})


def tip_load(truss):
    loads = np.zeros((len(truss.points), 2, 1))
    loads[-2, 1] = -1
    return loads


def test_three_bars_share_a_load_as_in_the_closed_form():
    """Timoshenko: the middle bar takes P / (1 + 2 cos³ α), and the others cos² α of that."""
    held = dict.fromkeys(range(3), "xy")
    truss = truss_of([(-3, 4), (0, 4), (3, 4), (0, 0)], [(0, 3), (1, 3), (2, 3)], held)
    loads = np.zeros((4, 2, 1))
    loads[3, 1] = -10
    analysis = LoadedTruss(truss, 200.0, loads).analyse(np.full(3, 2.0))
    middle = 10 / (1 + 2 * 0.8**3)
    assert analysis.forces[:, 0] == pytest.approx(middle * np.array([0.64, 1, 0.64]))
    assert truss.by_node(analysis.displacements)[3, 1, 0] == pytest.approx(-middle * 4 / 400)


@pytest.mark.parametrize(("panels", "spread"), [(250, 1), (250, 1e12), (4000, 1e3)])
def test_a_slender_truss_keeps_the_forces_of_statics(panels, spread):
    truss = cantilever(panels)
    areas = spread ** np.random.default_rng(0).random(4 * panels)
    forces = LoadedTruss(truss, 2e11, tip_load(truss)).analyse(areas).forces[:panels, 0]
    assert forces == pytest.approx(np.arange(-panels, 0), abs=1e-10 * panels)


def test_the_banded_and_the_mixed_solutions_agree():
    truss, random = cantilever(30, crossed=True), np.random.default_rng(1)
    stiffness = Stiffness(truss, 10 ** random.uniform(3, 6, 150))
    loads = random.normal(size=(len(truss.free), 3))
    for fast, plain in zip(
        stiffness.solve_banded(loads), stiffness.solve_mixed(loads), strict=True
    ):
        assert fast == pytest.approx(plain, abs=1e-10 * np.abs(plain).max())


def test_a_wheel_is_too_wide_for_a_band_and_is_still_solved():
    """A load along a spoke, at the hub of a rim that is held, moves it by P / (n k / 2)."""
    angles = np.linspace(0, 2 * np.pi, 300, endpoint=False)
    rim = np.column_stack([np.cos(angles), np.sin(angles)])
    ends = [(600, i) for i in range(300)] + [
        (i, 300 + (i + d) % 300) for i in range(300) for d in (1, -1)
    ]
    truss = truss_of([*rim, *2 * rim, (0, 0)], ends, dict.fromkeys(range(300, 600), "xy"))
    assert truss.band is None
    loads = np.zeros((601, 2, 1))
    loads[600, 0] = 1
    analysis = LoadedTruss(truss, 1.0, loads).analyse(np.repeat([1, 1e9], [300, 600]))
    assert truss.by_node(analysis.displacements)[600, :, 0] == pytest.approx([1 / 150, 0], abs=1e-9)


def test_rates_are_the_differences_of_the_analysis_with_self_weight():
    truss, random = cantilever(3, crossed=True), np.random.default_rng(2)
    loaded = LoadedTruss(truss, 50.0, random.normal(size=(8, 2, 2)), unit_weight=0.3)
    areas, of_forces, of_moves = (
        random.uniform(1, 3, 15),
        *(random.normal(size=(n, 1)) for n in (15, 12)),
    )

    def response(areas):
        analysis = loaded.analyse(areas)
        return (analysis.forces[:, 1] @ of_forces + analysis.displacements[:, 1] @ of_moves)[0]

    differences = [(response(areas + h) - response(areas - h)) / 2e-5 for h in 1e-5 * np.eye(15)]
    rates = loaded.analyse(areas).rates(of_forces, of_moves, np.array([1]))
    assert rates[:, 0] == pytest.approx(differences, abs=1e-7)


def two_bars(rise, angle=0.0, scale=1.0):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    points = scale * np.array([(-1, 0), (0, rise), (1, 0)]) @ turn
    return truss_of(points, [(0, 1), (1, 2)], {0: "xy", 2: "xy"})


@pytest.mark.parametrize("rise", [0, 1e-15, 1e-9, 2e-6])
@pytest.mark.parametrize(("angle", "scale"), [(0, 1), (0.5, 1e6), (np.pi / 2, 1e-6)])
def test_bars_in_line_let_their_node_move_across_it(rise, angle, scale):
    moves = mechanism(two_bars(rise, angle, scale))
    assert not moves[[0, 2]].any()
    assert abs(moves[1] @ [-np.sin(angle), np.cos(angle)]) == pytest.approx(np.hypot(*moves[1]))


@pytest.mark.parametrize(
    "truss", [two_bars(1e-4), cantilever(250, 0.1), cantilever(4000), cantilever(500, crossed=True)]
)
def test_a_shallow_or_slender_truss_is_no_mechanism(truss):
    assert mechanism(truss) is None


def test_one_missing_diagonal_is_found_in_a_slender_truss():
    moves = mechanism(cantilever(1000, without=(1401, 1402)))
    assert np.flatnonzero(moves[:, 1]).tolist() == list(range(1402, 2002))
    assert not moves[:, 0].any()


def test_a_truss_on_rollers_slides():
    truss = truss_of([(0, 0), (2, 0), (1, 1)], [(0, 1), (1, 2), (2, 0)], {0: "y", 1: "y"})
    assert np.abs(mechanism(truss)) == pytest.approx(np.array([[1, 0]] * 3))
