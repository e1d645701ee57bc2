"""Reading and writing sections and tables."""
