import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import surrogate
from surrogate import Surface, fit, sample

X = sample(np.zeros(2), np.ones(2), 15, seed=0)


@pytest.fixture(scope="module", params=["linear", "gaussian process"])
def surface(request):
    return fit(X, np.sin(3 * X), kinds=[request.param]).surface


def test_a_stored_surface_predicts_the_same_without_scikit_learn_or_scipy(surface, tmp_path):
    np.savez(tmp_path / "surface.npz", **surface.to_arrays())
    script = (
        "import sys, numpy, surrogate\n"
        "surface = surrogate.Surface.from_arrays(numpy.load(sys.argv[1], allow_pickle=False))\n"
        "print(surface.predict([[0.3, 0.6]]).tolist(), {'sklearn', 'scipy'} & set(sys.modules))"
    )
    said = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "surface.npz"],
        cwd=Path(surrogate.__file__).parents[1],
        text=True,
    )
    assert said.strip() == f"{surface.predict([[0.3, 0.6]]).tolist()} set()"


@pytest.mark.parametrize(
    ("name", "spoil", "cause"),
    [
        ("version", lambda a: a + 1, "format 2.*upgrade"),
        ("version", lambda a: a - 1, "damaged: there is no format 0"),
        ("version", lambda a: np.array("one"), "damaged: 'version'"),
        ("weights", lambda a: a[1:], "damaged: the shape of 'weights'"),
        ("mean", lambda a: a * np.nan, "damaged: 'mean'"),
        ("patterns", lambda a: a * 1.001, "damaged: .* checksum"),
    ],
)
def test_a_damaged_or_newer_surface_is_refused(surface, name, spoil, cause):
    arrays = surface.to_arrays()
    with pytest.raises(ValueError, match=cause):
        Surface.from_arrays(arrays | {name: spoil(arrays[name])})


def test_every_stored_array_is_needed(surface):
    arrays = surface.to_arrays()
    for name in arrays:
        with pytest.raises(ValueError, match=f"'{name}' is missing"):
            Surface.from_arrays({key: array for key, array in arrays.items() if key != name})


@pytest.mark.parametrize("inputs", [np.ones(2), np.ones((4, 1))])
def test_inputs_of_the_wrong_shape_are_not_broadcast(surface, inputs):
    with pytest.raises(ValueError, match="rows of 2 inputs"):
        surface.predict(inputs)
