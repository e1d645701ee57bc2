"""Join the plating that has been laid out into one network of edges and nodes."""
