"""The steps that families share in making their curves."""
