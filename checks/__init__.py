"""Steels, sections, loads and design codes, as pure functions over arrays."""

from checks.code import design_code
from checks.steels import named_steel

__all__ = ["design_code", "named_steel"]
