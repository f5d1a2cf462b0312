"""The text of `result.json`, for any kind of study."""

import json
from collections.abc import Mapping
from math import isfinite

import numpy as np

FORMAT = 1


def json_text(result: Mapping[str, object]) -> str:
    """Escaped to ASCII, so that a script reads it rightly in any default encoding."""
    return json.dumps(_plain(result), indent=1, allow_nan=False) + "\n"


def _plain(value: object) -> object:
    """JSON has no arrays, and no infinity, which a capacity may be."""
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not isfinite(value) else value
