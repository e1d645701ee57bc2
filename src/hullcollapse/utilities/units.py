"""The size of each unit of input and output, in the internal units: N, mm and MPa."""

METRE = 1e3
KILONEWTON = 1e3
KILONEWTON_METRE = 1e6
# In m/s.
KNOT = 1852 / 3600
