"""The validation cases and their evidence. `python -m validation` runs them again."""
