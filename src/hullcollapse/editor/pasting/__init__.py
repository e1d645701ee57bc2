"""Cells from a spreadsheet: read as in a workbook, and placed by their names."""
