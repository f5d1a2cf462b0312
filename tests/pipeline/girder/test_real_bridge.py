"""Against the design calculation of the Asahi Viaduct A-ramp (Aichi Prefecture, 2023)."""

import pytest

from benchmarks.real_bridge import comparison


def test_stresses_and_greatest_live_reactions_are_within_five_percent():
    # Dead reactions hold loads at the supports that we are not given: see docs/real-bridge.md.
    rows = {name: row for name, row in comparison().items() if "stress" in name or "max" in name}
    assert len(rows) == 12
    for name, (ours, published) in rows.items():
        assert ours == pytest.approx(published, rel=0.05), name
