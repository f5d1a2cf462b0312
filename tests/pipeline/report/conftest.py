import pytest

from pipeline.report import write_results
from tests.pipeline.report import outcomes


def written(factory, outcome):
    folder = factory.mktemp("results")
    write_results(outcome, folder)
    return folder


@pytest.fixture(scope="session")
def checked_folder(tmp_path_factory):
    return written(tmp_path_factory, outcomes.passing())


@pytest.fixture(scope="session")
def failed_us_folder(tmp_path_factory):
    return written(tmp_path_factory, outcomes.in_us_units(outcomes.failing()))


@pytest.fixture(scope="session")
def awkward_folder(tmp_path_factory):
    """A search, with buckling modes and awkward names."""
    outcome = outcomes.buckled(outcomes.with_awkward_names(outcomes.passing()))
    errors = [("<s>AA", "the model is <em>unstable")]
    return written(tmp_path_factory, outcomes.searched(outcome, errors=errors))
