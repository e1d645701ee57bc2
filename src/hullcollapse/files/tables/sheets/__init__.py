"""Read the cells of CSV files and workbooks. `records` interprets the cells."""
