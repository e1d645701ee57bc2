"""Compiled loops over the points of curves. Import them late, as numba is slow to load."""
