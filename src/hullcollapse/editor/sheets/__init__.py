"""A section's keys as tables of text, and the changes that are made through them."""
