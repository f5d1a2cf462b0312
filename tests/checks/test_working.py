"""Building a working at a point, and redoing its arithmetic."""

import numpy as np
import pytest

from checks.check import Working
from checks.working import evaluate, working_at


def test_a_working_keeps_only_what_leads_to_its_result():
    steps = ("unused = z", "c = sqrt(a^2 + b^2)", "demand = -a + max(c, 1)", "capacity = 2*pi")
    values = {"a": np.array([0.0, 3.0]), "b": 4.0, "z": 1.0}
    working = working_at(1, steps, values, {"c": ("length", "hypotenuse")})
    assert working.steps == steps[1:]
    assert (working.terms["c"].value, working.terms["c"].dimension) == (5, "length")
    assert evaluate(working) == {"a": 3, "b": 4, "c": 5, "demand": 2, "capacity": 2 * np.pi}


@pytest.mark.parametrize("expression", ["missing", "round(1.5)", "(1).real", "'text'", "1 < 2"])
def test_anything_but_arithmetic_is_refused(expression):
    with pytest.raises(ValueError, match="working"):
        evaluate(Working((f"demand = {expression}",), {}))
