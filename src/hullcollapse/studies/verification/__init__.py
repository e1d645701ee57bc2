"""A whole section in finite elements, beside Smith's method."""
