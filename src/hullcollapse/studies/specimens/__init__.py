"""Stiffened panels and plates on their own."""
