"""Compiled loops over the points of curves. Import them late, because numba is slow to load."""
