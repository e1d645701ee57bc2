"""Results as tables, which each medium shows in its own way."""
