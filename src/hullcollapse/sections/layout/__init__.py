"""Lay out the panels of a section: compute the positions of their strakes and stiffeners."""
