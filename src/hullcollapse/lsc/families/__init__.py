"""The built-in curve families, one in each module. The registry finds them automatically."""
