"""What a shear force does to the load-shortening curves, and how much shear a section carries."""
