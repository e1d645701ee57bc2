"""The tables of each command, which the terminal, the report page and the workbook all show."""
