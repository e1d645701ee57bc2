"""A section's drawing, for any medium: its lines, its callouts and where they go."""
