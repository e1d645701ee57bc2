"""Read, write and amend a section as a TOML file."""
