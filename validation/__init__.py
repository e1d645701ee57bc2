"""The validation cases and their results. `python -m validation` reruns them."""
