"""Class rule loads and criteria, and closed-form cross-checks."""
