"""A section's keys as tables of text, and the edits made in those tables."""
