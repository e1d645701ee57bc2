"""Showing results: terminal tables, JSON, plots and the calculation note."""
