"""The commands on single panels and plates, and on their formulas."""
