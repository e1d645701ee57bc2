"""Divide a section into the elements of Smith's method. Start reading at `division.py`."""
