"""Constrained minimization. It knows bounds, an objective and constraints, and no bridges."""

from pipeline.search.kuhn_tucker import optimality
from pipeline.search.problem import Problem, Solution

__all__ = ["Problem", "Solution", "optimality"]
