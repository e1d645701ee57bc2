"""Plating from corner to corner: its fields, and the elements that share them out."""
