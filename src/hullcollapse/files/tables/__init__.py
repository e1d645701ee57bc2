"""A section, and smaller things, as tables: CSV files or the sheets of a workbook."""
