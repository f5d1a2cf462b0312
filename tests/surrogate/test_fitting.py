import numpy as np
import pytest
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.linear_model import Ridge
from sklearn.model_selection import LeaveOneOut, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures, StandardScaler

from surrogate import fit, polynomial, process, sample
from surrogate.fitting import fit_plane

ALL = ("linear", "squares", "quadratic", "gaussian process")


def points(count, size=3, seed=0):
    return sample(-np.ones(size), np.ones(size), count, seed)


def wavy(x):
    return np.column_stack([np.sin(3 * x[:, 0]) + x[:, 1] * x[:, 2], np.exp(x[:, 0] - x[:, 1])])


@pytest.mark.parametrize(
    ("kind", "truth"),
    [
        ("linear", lambda x: 3 + 2 * x[:, :1] - x[:, 1:]),
        ("squares", lambda x: x[:, :1] + x[:, 1:] ** 2),
        ("quadratic", lambda x: 1 + x[:, :1] * x[:, 1:]),
    ],
)
def test_a_polynomial_is_recovered_by_the_simplest_kind_that_holds_it(kind, truth):
    x, unseen = points(25), points(50, seed=1)
    found = fit(x, truth(x), kinds=ALL)
    assert found.kind == kind
    assert found.surface.predict(unseen) == pytest.approx(truth(unseen), abs=1e-6)
    assert found.left_out == pytest.approx(truth(x), abs=1e-6)


def test_a_gaussian_process_wins_on_a_wave_but_only_when_asked_for():
    x, unseen = points(70), 0.9 * points(200, seed=1)
    plain, asked = fit(x, wavy(x)), fit(x, wavy(x), kinds=ALL)
    assert (plain.kind, asked.kind) == ("quadratic", "gaussian process")
    errors = [np.abs(f.surface.predict(unseen) - wavy(unseen)).mean() for f in (plain, asked)]
    assert errors[1] < 0.05 * errors[0]


@pytest.mark.parametrize("count", [8, 30])  # fewer and more samples than terms
def test_a_polynomial_predicts_as_scikit_learn_does(count, monkeypatch):
    monkeypatch.setattr(polynomial, "_ALPHAS", np.array([0.1, 0.1]))
    monkeypatch.setattr(polynomial, "_DAMPINGS", (1.0,))
    x, unseen = 5 + points(count), 5 + points(9, seed=1)
    found = fit(x, wavy(x), kinds=["quadratic"])
    scaler = StandardScaler().fit(x)
    theirs = make_pipeline(PolynomialFeatures(2), Ridge(0.1)).fit(scaler.transform(x), wavy(x))
    assert found.surface.predict(unseen) == pytest.approx(theirs.predict(scaler.transform(unseen)))
    refitted = cross_val_predict(theirs, scaler.transform(x), wavy(x), cv=LeaveOneOut())
    assert found.left_out == pytest.approx(refitted)


def test_a_gaussian_process_predicts_as_scikit_learn_does(monkeypatch):
    kernels, tune = [], process._tuned_kernel
    monkeypatch.setattr(process, "_tuned_kernel", lambda *a: kernels.append(tune(*a)) or kernels[0])
    x, unseen = points(30), points(9, seed=1)
    found = fit(x, wavy(x), kinds=["gaussian process"])
    scaler, mean = StandardScaler().fit(x), wavy(x).mean(axis=0)
    u, y = scaler.transform(x), wavy(x) - mean
    theirs = GaussianProcessRegressor(kernels[0], optimizer=None).fit(u, y)
    expected = mean + theirs.predict(scaler.transform(unseen))
    assert found.surface.predict(unseen) == pytest.approx(expected, abs=1e-6)
    refitted = mean + cross_val_predict(theirs, u, y, cv=LeaveOneOut())
    assert found.left_out == pytest.approx(refitted, abs=1e-6)


def test_the_error_left_out_is_near_the_error_on_unseen_points():
    mix = np.random.default_rng(0).normal(0, 0.15, (10, 300))
    x, unseen = points(30, 10), points(300, 10, seed=1)
    found = fit(x, np.exp(x @ mix))
    actual = np.abs(found.surface.predict(unseen) - np.exp(unseen @ mix)).mean()
    assert np.abs(found.left_out - np.exp(x @ mix)).mean() == pytest.approx(actual, rel=0.3)


@pytest.mark.parametrize("kind", ALL)
def test_units_change_no_prediction(kind):
    x, unseen = points(30), points(9, seed=1)
    factors, shifts, units = np.array([1e-6, 25.4, 1e9]), np.array([0, 300, 1e9]), [1e12, 1e-9]
    plain = fit(x, wavy(x), kinds=[kind]).surface.predict(unseen)
    other = fit(x * factors + shifts, wavy(x) * units, kinds=[kind]).surface
    assert other.predict(unseen * factors + shifts) / units == pytest.approx(plain, abs=1e-4)


@pytest.mark.parametrize("kind", ALL)
def test_constant_and_collinear_columns(kind):
    def widened(x):
        return np.column_stack([x, np.full(len(x), 0.1), x[:, 0] - 2 * x[:, 1]])

    def truth(x):
        return np.column_stack([x.sum(axis=1), np.full(len(x), 0.7), np.zeros(len(x))])

    x, unseen = points(20), points(9, seed=1)
    predicted = fit(widened(x), truth(x), kinds=[kind]).surface.predict(widened(unseen))
    assert predicted == pytest.approx(truth(unseen), abs=1e-3)
    assert (predicted[:, 1:] == truth(unseen)[:, 1:]).all()


@pytest.mark.parametrize("inputs", [points(6), np.ones((6, 3))])
def test_nothing_varies(inputs):
    found = fit(inputs, np.full((6, 2), 0.1), kinds=ALL)
    assert found.kind == "linear"
    assert (found.surface.predict(points(4, seed=1)) == 0.1).all()


def test_outputs_of_rounding_noise_do_not_spoil_the_others():
    x, unseen = points(25), points(9, seed=1)
    noise = np.random.default_rng(0).normal(0, 1e-12, (25, 3))
    surface = fit(x, np.hstack([x * x[:, :1], noise])).surface
    assert surface.predict(unseen)[:, :3] == pytest.approx(unseen * unseen[:, :1], abs=1e-3)


@pytest.mark.parametrize("x", [points(1), points(4), np.tile(points(4), (3, 1))])
def test_too_few_samples_are_refused_with_the_number_needed(x):
    with pytest.raises(ValueError, match="needs at least 5 different samples"):
        fit(x, wavy(x))


def test_the_number_needed_is_enough():
    assert fit(points(5), points(5)).left_out == pytest.approx(points(5), abs=1e-4)


@pytest.mark.parametrize(
    ("outputs", "kinds", "cause"),
    [
        (np.ones((8, 2)), ALL, "a row for each sample"),
        (np.ones(9), ALL, "a row for each sample"),
        (np.full((9, 2), np.nan), ALL, "output 0 of sample 0 is nan"),
        (np.ones((9, 2)), ["cubic"], "one or more of"),
        (np.ones((9, 2)), [], "one or more of"),
    ],
)
def test_bad_input_is_named(outputs, kinds, cause):
    with pytest.raises(ValueError, match=cause):
        fit(points(9), outputs, kinds=kinds)


def test_a_plane_predicts_as_scikit_learns_ridge_does():
    random = np.random.default_rng(3)
    x, y, unseen = random.random((9, 4)), random.random((9, 2)), random.random((5, 4))
    ridge = make_pipeline(StandardScaler(), Ridge(alpha=polynomial._PLANE_ALPHA)).fit(x, y)
    assert fit_plane(x, y).surface.predict(unseen) == pytest.approx(ridge.predict(unseen))
