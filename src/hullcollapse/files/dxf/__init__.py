"""A section as a DXF drawing."""
