"""Derive each member's corrosion addition from the spaces that it faces."""
