"""A section as TOML."""
