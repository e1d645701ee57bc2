"""The verdict of a set of checks, and the findings that qualify a pass."""
