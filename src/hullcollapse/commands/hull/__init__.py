"""The commands that work on one section."""
