"""Interpret the cells of a sheet as records: one for each row, converted to our units."""
