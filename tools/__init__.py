"""Makes the generated parts of the manual. Run `python -m tools`."""
