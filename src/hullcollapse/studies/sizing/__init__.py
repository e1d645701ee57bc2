"""Discrete optimisation of the scantlings for minimum weight."""
