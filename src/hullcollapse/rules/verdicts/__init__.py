"""What a set of checks amounts to, and the reasons to doubt a pass."""
