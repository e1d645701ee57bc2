"""Spreads numbered pieces of work over cores or a cluster, and resumes them."""
