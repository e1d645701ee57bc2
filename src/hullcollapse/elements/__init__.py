"""The division of a section into elements."""
