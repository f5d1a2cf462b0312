"""Least-cost planar trusses, after Sugimoto (1972)."""
