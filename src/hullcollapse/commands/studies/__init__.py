"""The commands that run many analyses."""
