"""Nonlinear finite elements, by CalculiX."""
