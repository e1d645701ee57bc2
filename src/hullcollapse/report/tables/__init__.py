"""The tables of each command, for the terminal, the HTML report and the workbook."""
