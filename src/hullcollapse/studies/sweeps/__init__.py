"""A grid of variants of one section."""
