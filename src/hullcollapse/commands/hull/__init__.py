"""The commands on one section."""
