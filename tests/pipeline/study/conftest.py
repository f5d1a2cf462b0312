from types import SimpleNamespace

import pytest

import checks.code


@pytest.fixture
def code(monkeypatch):
    """Stands in for every design code, so that these tests judge the reader alone."""
    stand_in = SimpleNamespace(cracked_fraction=0.125, scope=lambda bridge, yields: [])
    monkeypatch.setattr(checks.code, "design_code", lambda name: stand_in)
    return stand_in
