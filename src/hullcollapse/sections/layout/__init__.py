"""Lay out the panels of a section: their lines, strakes and stiffeners, each in its place."""
