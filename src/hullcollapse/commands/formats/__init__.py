"""The commands that write a section or describe its format."""
