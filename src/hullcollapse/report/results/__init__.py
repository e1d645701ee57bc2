"""Results as tables and sentences, which the terminal, HTML report and workbook share."""
