"""Pasting from a spreadsheet. Cells are read as in a workbook, and rows are matched by name."""
