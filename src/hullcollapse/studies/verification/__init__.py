"""Verification of Smith's method with a shell finite element model of the section."""
