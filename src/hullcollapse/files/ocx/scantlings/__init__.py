"""Read the scantlings of a model's members: materials, profiles and thicknesses."""
