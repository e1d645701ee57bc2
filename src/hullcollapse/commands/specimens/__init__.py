"""The commands for single panels and plates, and for their strength formulas."""
