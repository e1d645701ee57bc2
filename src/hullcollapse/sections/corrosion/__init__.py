"""Corrosion additions from the spaces that each member faces."""
