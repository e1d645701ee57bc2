"""A model's curves and surfaces as points in mm, and where a plane of constant x meets them."""
