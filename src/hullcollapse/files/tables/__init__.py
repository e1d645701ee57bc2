"""Read and write tables, as CSV files or workbook sheets: sections, curves, charts and panels."""
