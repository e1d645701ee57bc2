"""The section that is being edited: where it came from, its history, and keeping it."""
