"""The cells of CSV files and workbooks, before any meaning is given to them."""
