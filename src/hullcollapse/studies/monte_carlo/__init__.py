"""Random samples of one section, and their statistics."""
