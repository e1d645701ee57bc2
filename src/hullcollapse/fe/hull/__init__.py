"""The model of a whole section."""
