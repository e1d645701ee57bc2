"""The strength of single stiffened panels and plates, outside any section."""
