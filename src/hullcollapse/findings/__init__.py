"""Findings: the warnings and notes that a result reports beside its figures.

A warning says that the result may be wrong by an amount that matters. Any other finding is a note.
A finding is kept as data, and is put into words only when it is shown.
"""
