"""The size of each outside unit in the code's own units: N, mm and MPa."""

METRE = 1e3
KILONEWTON_METRE = 1e6
