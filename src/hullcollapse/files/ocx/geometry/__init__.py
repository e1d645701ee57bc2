"""Convert a model's curves and surfaces to points in mm, and cut them at a constant x."""
