"""Strength formulas for stiffened panels and for plates, and how they are applied."""
